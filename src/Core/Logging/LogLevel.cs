namespace Buildward.Logging;

internal enum LogLevel
{
    Debug,
    Info,
    Success,
    Warning,
    Error,
    Critical,
}
