namespace Buildward.Tool.Commands.Inputs;

internal static class InputCommands
{
    public static IReadOnlyList<Command> All => [];
}
