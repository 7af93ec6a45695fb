using Buildward.Masking;
using Buildward.Platform;

namespace Buildward.Logging;

/// <summary>The secrets that are in the environment from the start, which a log can mask without fetching anything.</summary>
internal static class AmbientSecrets
{
    public static void AddVaultVariables(SecretSet secrets, Surroundings surroundings) =>
        AddVariables(secrets, ChildProcess.VaultVariables.Where(name => !name.EndsWith("_FILE", StringComparison.Ordinal)), surroundings);

    public static void AddVariables(SecretSet secrets, IEnumerable<string> names, Surroundings surroundings)
    {
        foreach (var name in names)
        {
            if (surroundings.VariableIgnoringCase(name) is { Length: > 0 } value)
            {
                secrets.Add(new NamedSecret(name, new Secret(value)));
            }
        }
    }
}
