using Buildward.Diagnostics;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Buildward.Config.Formats;

/// <summary>Reads one YAML document, with anchors and merge keys, into nodes. No message quotes the file.</summary>
internal sealed class YamlFormat
{
    private const string StandardTags = "tag:yaml.org,2002:";

    // A long text counts as several values, or aliases to it could still fill the memory.
    private const int CharactersPerValue = 64;

    private readonly Dictionary<string, Anchored> anchors = new(StringComparer.Ordinal);
    private readonly TreeBudget budget = new();
    private readonly SourceText source;
    private readonly Parser parser;
    private int deepest;

    private YamlFormat(SourceText source)
    {
        this.source = source;
        parser = new Parser(new StringReader(source.Text));
    }

    /// <summary>A file with nothing in it but comments gives a <see cref="NullNode"/>.</summary>
    public static Node Parse(SourceText source) => new YamlFormat(source).ReadStream();

    private Node ReadStream()
    {
        Node root = new NullNode(source.At(0));
        while (Next() is var current and not StreamEnd)
        {
            if (current is NodeEvent or AnchorAlias && Read(current, 0) is var document and not NullNode)
            {
                root = root is NullNode ? document : throw ConfigCodes.Syntax.Fatal("This is a second YAML document. Remove the --- before it.", document.Location);
            }
        }

        return root;
    }

    private ParsingEvent Next()
    {
        var reached = (int)(parser.Current?.End.Index ?? 0);
        try
        {
            return parser.MoveNext() && parser.Current is { } current ? current : throw YamlErrors.Explain(null, source, reached);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            throw YamlErrors.Explain(error as YamlException, source, reached);
        }
    }

    private Node Read(ParsingEvent current, int depth)
    {
        var offset = (int)current.Start.Index;
        var length = Math.Max((int)current.End.Index - offset, 1);
        if (current is AnchorAlias alias)
        {
            return Follow(alias, depth, source.At(offset, length));
        }

        var start = current as NodeEvent ?? throw YamlErrors.Explain(null, source, offset);
        if (!start.Tag.IsEmpty && !start.Tag.Value.StartsWith(StandardTags, StringComparison.Ordinal))
        {
            throw ConfigCodes.Syntax.Fatal("In YAML, ! starts a tag, which has no meaning here. Put the value in quotes.", source.At(offset));
        }

        var (nodesBefore, deepestBefore) = (budget.Nodes, deepest);
        var node = start is Scalar scalar ? ReadScalar(scalar, offset, length) : null;
        var location = node?.Location ?? source.At(offset);
        budget.Spend(1 + ((node as ScalarNode)?.Text.Length / CharactersPerValue ?? 0), deepest = depth, location);
        node ??= start is SequenceStart ? ReadList(depth, location) : ReadMap(depth, location);
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = new Anchored(node, budget.Nodes - nodesBefore, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return node;
    }

    // The node is shared, not copied, but whoever walks the tree meets it once for each alias.
    private Node Follow(AnchorAlias alias, int depth, SourceLocation location)
    {
        var anchored = anchors.GetValueOrDefault(alias.Value.Value)
            ?? throw ConfigCodes.Syntax.Fatal("In YAML, * starts an alias, and no anchor above has this name. If it is text, put it in quotes.", location);
        budget.Spend(anchored.Size, depth + anchored.Height, location);
        deepest = Math.Max(deepest, depth + anchored.Height);
        return anchored.Node;
    }

    private Node ReadScalar(Scalar scalar, int offset, int length)
    {
        var quoted = scalar.Style != ScalarStyle.Plain || (!scalar.Tag.IsEmpty && scalar.Tag.Value == StandardTags + "str");
        return scalar.Value switch
        {
            "" or "~" or "null" or "Null" or "NULL" when !quoted => new NullNode(source.At(offset, length)),
            ['“' or '„' or '‘', .., '”' or '“' or '’'] when !quoted => throw ConfigCodes.Syntax.Fatal(LineScanner.CurlyQuote, source.At(offset)),
            ['\u00A0', ..] when !quoted => throw ConfigCodes.Syntax.Fatal(YamlErrors.NoBreakSpace, source.At(offset)),
            _ => ScalarNode.In(source, offset, length, scalar.Value, quoted),
        };
    }

    private ListNode ReadList(int depth, SourceLocation location)
    {
        List<Node> items = [];
        while (Next() is var current and not SequenceEnd)
        {
            items.Add(Read(current, depth + 1));
        }

        return new ListNode(items, location);
    }

    private MapNode ReadMap(int depth, SourceLocation location)
    {
        List<MapEntry> entries = [];
        List<Node>? merged = null;
        while (Next() is var current and not MappingEnd)
        {
            var key = Read(current, depth + 1) switch
            {
                ScalarNode name => name,
                NullNode empty when current is Scalar word => new ScalarNode(word.Value, empty.Location),
                var other => throw ConfigCodes.Syntax.Fatal("A key must be a plain name. Put a value that starts with { or [ in quotes.", other.Location),
            };
            var value = Read(Next(), depth + 1);
            if (key is { Text: "<<", IsQuoted: false })
            {
                (merged ??= []).AddRange((value as ListNode)?.Items ?? [value]);
            }
            else
            {
                entries.Add(new MapEntry(key, value));
            }
        }

        return new MapNode(merged is null ? entries : Merge(entries, merged), location);
    }

    // The map's own keys win, then those of the earlier merged map.
    private static List<MapEntry> Merge(List<MapEntry> own, List<Node> merged)
    {
        var taken = own.Select(entry => entry.Key.Text).ToHashSet(StringComparer.Ordinal);
        var inherited = merged.SelectMany(node => (node as MapNode)?.Entries ?? throw ConfigCodes.Syntax.Fatal("<< takes a map, or a list of maps.", node.Location));
        return [.. inherited.Where(entry => taken.Add(entry.Key.Text)), .. own];
    }

    private sealed record Anchored(Node Node, int Size, int Height);
}
