using Buildward.Masking;

namespace Buildward.Secrets.Vault;

/// <summary>Keys derived from passwords, in memory only, so that one process pays for each derivation once. Any thread may use it.</summary>
internal sealed class VaultKeyCache
{
    private readonly Dictionary<string, byte[]> keys = new(StringComparer.Ordinal);

    /// <summary>How many derivations have been run.</summary>
    public int Count => keys.Count;

    public byte[] Derive(KeyDerivation derivation, Secret password)
    {
        lock (keys)
        {
            var identity = $"{derivation} {password.Reveal()}";
            return keys.TryGetValue(identity, out var key) ? key : keys[identity] = derivation.Derive(password);
        }
    }
}
