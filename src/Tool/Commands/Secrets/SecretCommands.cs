namespace Buildward.Tool.Commands.Secrets;

internal static class SecretCommands
{
    public static IReadOnlyList<Command> All => [];
}
