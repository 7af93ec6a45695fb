namespace Buildward.Tool.Commands.Checks;

internal static class CheckCommands
{
    public static IReadOnlyList<Command> All => [];
}
