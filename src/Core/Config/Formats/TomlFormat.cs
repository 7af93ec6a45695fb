using Buildward.Diagnostics;
using Tomlyn;
using Tomlyn.Parsing;

namespace Buildward.Config.Formats;

/// <summary>Reads TOML into nodes. Numbers and dates keep their text. No message quotes the file.</summary>
internal sealed class TomlFormat
{
    private readonly TreeBudget budget = new();
    private readonly SourceText source;
    private readonly TomlParser parser;
    private SourceLocation place;

    private TomlFormat(SourceText source)
    {
        this.source = source;
        place = source.At(0);
        parser = TomlParser.Create(source.Text, new TomlParserOptions { DecodeScalars = true }, new TomlSerializerOptions { MaxDepth = TreeBudget.MaxDepth + 4 });
    }

    public static Node Parse(SourceText source)
    {
        try
        {
            var format = new TomlFormat(source);
            format.Next();
            format.Next();
            return format.Read(0);
        }
        catch (TomlException error)
        {
            throw ConfigCodes.Syntax.Fatal(error.Message, source.At(error.Span?.Offset ?? 0));
        }
    }

    private TomlParseEventKind Next()
    {
        parser.MoveNext();
        place = parser.Current.Span is { } span ? source.At(span.Offset, span.Length) : place;
        return parser.Current.Kind;
    }

    private Node Read(int depth)
    {
        var location = place;
        budget.Spend(1, depth, location);
        if (parser.Current.Kind == TomlParseEventKind.StartArray)
        {
            List<Node> items = [];
            while (Next() != TomlParseEventKind.EndArray)
            {
                items.Add(Read(depth + 1));
            }

            return new ListNode(items, location);
        }

        if (parser.Current.Kind == TomlParseEventKind.StartTable)
        {
            List<MapEntry> entries = [];
            while (Next() != TomlParseEventKind.EndTable)
            {
                var key = new ScalarNode(parser.GetPropertyName(), place);
                Next();
                entries.Add(new MapEntry(key, Read(depth + 1)));
            }

            return new MapNode(entries, location);
        }

        var span = parser.Current.Span!.Value;
        var quoted = parser.Current.Kind == TomlParseEventKind.String;
        return ScalarNode.In(source, span.Offset, span.Length, quoted ? parser.GetString() : source.Text.Substring(span.Offset, span.Length), quoted);
    }
}
