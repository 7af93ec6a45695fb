namespace Buildward.Logging.Terminal;

/// <summary>What drawing needs to know: the styles, the marks, and the columns to wrap at, if any.</summary>
internal sealed record Canvas(Theme Theme, Glyphs Glyphs, int? Width)
{
    public static Canvas For(Appearance appearance, TerminalProfile profile) =>
        new(appearance.Theme, profile.Unicode && !appearance.Ascii ? Glyphs.Unicode : Glyphs.Ascii, profile.Width);
}

/// <summary>Draws a Markdown document as lines. It is passed in, since the parser is too heavy for Core.</summary>
internal delegate IReadOnlyList<StyledText> MarkdownDrawer(string markdown, Canvas canvas);
