namespace Buildward.Masking;

/// <summary>The secrets that this process has seen. It only grows, and any thread may use it.</summary>
internal sealed class SecretSet
{
    private readonly Lock gate = new();
    private volatile NamedSecret[] secrets = [];

    /// <summary>In the order they were added.</summary>
    public IReadOnlyList<NamedSecret> All => secrets;

    public void Add(NamedSecret secret)
    {
        lock (gate)
        {
            secrets = [.. secrets, secret];
        }
    }

    /// <summary>The text with every form of every secret replaced; the same instance when it holds none.</summary>
    public string Mask(string text) =>
        secrets.Select(secret => secret.Value.Reveal()).Where(value => value.Length > 0)
            .Aggregate(text, (masked, value) => masked.Replace(value, Secret.Mask, StringComparison.Ordinal));
}
