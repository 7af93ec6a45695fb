using Buildward.Diagnostics;

namespace Buildward.Config;

/// <summary>A value in any file format, with its place. Scalars stay text until a declared type reads them.</summary>
internal abstract record Node(SourceLocation Location);

/// <summary>A key with no value: YAML's <c>key:</c> and JSON's <c>null</c>.</summary>
internal sealed record NullNode(SourceLocation Location) : Node(Location);

internal sealed record ScalarNode(string Text, SourceLocation Location) : Node(Location)
{
    /// <summary>Whether the file marked it as a string, which tells <c>"1"</c> from <c>1</c> when writing it as JSON.</summary>
    public bool IsQuoted { get; init; }
}

internal sealed record ListNode(IReadOnlyList<Node> Items, SourceLocation Location) : Node(Location);

internal sealed record MapEntry(ScalarNode Key, Node Value);

internal sealed record MapNode(IReadOnlyList<MapEntry> Entries, SourceLocation Location) : Node(Location);
