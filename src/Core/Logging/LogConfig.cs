using Buildward.Config;

namespace Buildward.Logging;

/// <summary>How logs look and where they go.</summary>
internal sealed record LogConfig(string Directory)
{
    /// <summary>The top-level keys that this part owns.</summary>
    public static IReadOnlyList<Key> Keys { get; } = [new("log", Shape.Any, "")];

    /// <summary>Reads those keys of <paramref name="root"/>; paths are relative to <paramref name="directory"/>.</summary>
    public static LogConfig Read(Section root, string directory) => new(directory);
}
