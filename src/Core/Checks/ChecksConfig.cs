using Buildward.Config;

namespace Buildward.Checks;

/// <summary>The declared checks.</summary>
internal sealed record ChecksConfig(string Directory)
{
    /// <summary>The top-level keys that this part owns.</summary>
    public static IReadOnlyList<Key> Keys { get; } = [new("checks", Shape.Any, "")];

    /// <summary>Reads those keys of <paramref name="root"/>; paths are relative to <paramref name="directory"/>.</summary>
    public static ChecksConfig Read(Section root, string directory) => new(directory);
}
