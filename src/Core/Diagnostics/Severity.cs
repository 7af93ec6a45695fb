namespace Buildward.Diagnostics;

internal enum Severity
{
    Warning,
    Error,
}
