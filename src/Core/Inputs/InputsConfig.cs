using Buildward.Config;

namespace Buildward.Inputs;

/// <summary>The declared inputs and the files that they come from.</summary>
internal sealed record InputsConfig(string Directory)
{
    /// <summary>The top-level keys that this part owns.</summary>
    public static IReadOnlyList<Key> Keys { get; } = [new("inputs", Shape.Any, ""), new("sources", Shape.Any, "")];

    /// <summary>Reads those keys of <paramref name="root"/>; paths are relative to <paramref name="directory"/>.</summary>
    public static InputsConfig Read(Section root, string directory) => new(directory);
}
