namespace Buildward.Logging;

/// <summary>How a message is read. Only what a user wrote for the log is ever anything but plain.</summary>
internal enum TextSyntax
{
    Plain,
    Markup,
    Markdown,
}
