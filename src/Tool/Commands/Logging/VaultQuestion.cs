using System.Diagnostics;
using Buildward.Diagnostics;
using Buildward.Platform;
using Buildward.Secrets;
using Buildward.Secrets.Vault;
using Buildward.Tool.Commands.Secrets;

namespace Buildward.Tool.Commands.Logging;

/// <summary>A task inside a build cannot ask for the vault's password, so <c>buildward build</c> asks before it starts one that may need it.</summary>
internal static class VaultQuestion
{
    private const int Attempts = 3;

    private static readonly string[] LateTargets = ["Publish", "Pack", "Clean", "VSTest"];

    public static void AskIfNeeded(ProcessStartInfo start, DotnetBuild build, BuildwardConfig config, CommandContext context)
    {
        if (context.Streams is not { InputIsTerminal: true, ErrorIsTerminal: true } || !IsNeeded(build, config, context.Surroundings))
        {
            return;
        }

        var folder = new VaultFolder(VaultFolder.Beside(config.Directory), context.Surroundings);
        for (var attempt = 1; HiddenPrompt.Ask(context.Streams, "Vault password (Enter to go without): ") is var typed && typed.Reveal().Length > 0; attempt++)
        {
            if (folder.ReadKeyring().Open(typed, new VaultKeyCache()) is not null)
            {
                start.Environment[VaultCredentials.PasswordVariable] = typed.Reveal();
                return;
            }

            if (attempt == Attempts)
            {
                throw VaultCodes.WrongPassword.Fatal("The password does not open this vault. Nothing was built.", new SourceLocation(folder.KeyringPath));
            }

            context.Log.Info("That password does not open the vault.");
        }
    }

    private static bool IsNeeded(DotnetBuild build, BuildwardConfig config, Surroundings surroundings) =>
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
