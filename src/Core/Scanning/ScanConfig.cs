using Buildward.Config;

namespace Buildward.Scanning;

/// <summary>When and what the leak scan reads.</summary>
internal sealed record ScanConfig(string Directory)
{
    /// <summary>The top-level keys that this part owns.</summary>
    public static IReadOnlyList<Key> Keys { get; } = [new("scan", Shape.Any, "")];

    /// <summary>Reads those keys of <paramref name="root"/>; paths are relative to <paramref name="directory"/>.</summary>
    public static ScanConfig Read(Section root, string directory) => new(directory);
}
