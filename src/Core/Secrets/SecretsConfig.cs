using Buildward.Config;

namespace Buildward.Secrets;

/// <summary>The declared secrets and the settings of their providers.</summary>
internal sealed record SecretsConfig(string Directory)
{
    /// <summary>The top-level keys that this part owns.</summary>
    public static IReadOnlyList<Key> Keys { get; } = [new("secrets", Shape.Any, "")];

    /// <summary>Reads those keys of <paramref name="root"/>; paths are relative to <paramref name="directory"/>.</summary>
    public static SecretsConfig Read(Section root, string directory) => new(directory);
}
