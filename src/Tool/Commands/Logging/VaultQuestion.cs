using System.Diagnostics;
using Buildward.Platform;
using Buildward.Secrets;
using Buildward.Secrets.Vault;
using Buildward.Tool.Commands.Secrets;

namespace Buildward.Tool.Commands.Logging;

/// <summary>A task inside a build cannot ask for the vault's password, so <c>buildward build</c> asks before it starts one that may need it.</summary>
internal static class VaultQuestion
{
    private static readonly string[] LateTargets = ["Publish", "Pack", "Clean", "VSTest"];

    public static void AskIfNeeded(ProcessStartInfo start, DotnetBuild build, BuildwardConfig config, CommandContext context)
    {
        if (context.Streams is { InputIsTerminal: true, ErrorIsTerminal: true } && IsNeeded(build, config, context.Surroundings)
            && HiddenPrompt.Ask(context.Streams, "Vault password (Enter to go without): ").Reveal() is { Length: > 0 } password)
        {
            start.Environment[VaultCredentials.PasswordVariable] = password;
        }
    }

    public static bool IsNeeded(DotnetBuild build, BuildwardConfig config, Surroundings surroundings) =>
        new VaultCredentials(surroundings) is { HasPassword: false, HasMachineKey: false }
        && config.Secrets.Declarations.Any(secret => ReachesVault(secret, surroundings) && MayBeFetched(secret, build))
        && new VaultFolder(VaultFolder.Beside(config.Directory), surroundings).Exists;

    private static bool ReachesVault(SecretDeclaration secret, Surroundings surroundings) => secret.From
        .TakeWhile(reference => AmbientSecrets.TargetOf(reference.Text, "env") is not { } name || string.IsNullOrEmpty(surroundings.VariableIgnoringCase(name)))
        .Any(reference => AmbientSecrets.TargetOf(reference.Text, "vault") is not null);

    private static bool MayBeFetched(SecretDeclaration secret, DotnetBuild build)
    {
        bool IsAskedFor(string target) =>
            target.EndsWith(build.Verb, StringComparison.OrdinalIgnoreCase)
            || build.Arguments.Any(argument => argument.Contains(target, StringComparison.OrdinalIgnoreCase));
        var compiles = build.Verb is not ("clean" or "restore");
        return secret.Before.Any(IsAskedFor)
            || (compiles && (secret.Before.Count == 0 || secret.Before.Any(target => !LateTargets.Contains(target, StringComparer.OrdinalIgnoreCase))));
    }
}
