namespace Buildward.Tool.Commands.Scanning;

internal static class ScanCommands
{
    public static IReadOnlyList<Command> All => [];
}
