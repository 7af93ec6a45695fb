namespace Buildward.Tool.Commands.Logging;

internal static class LogCommands
{
    public static IReadOnlyList<Command> All => [];
}
