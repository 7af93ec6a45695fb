using Buildward.Diagnostics;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Buildward.Config.Formats;

/// <summary>Reads YAML into nodes.</summary>
internal static class YamlFormat
{
    public static Node Parse(SourceText source)
    {
        try
        {
            var parser = new Parser(new StringReader(source.Text));
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? Read(parser, source) : new NullNode(source.At(0));
        }
        catch (YamlException error)
        {
            throw ConfigCodes.Syntax.Fatal($"This is not valid YAML: {error.Message}", source.At((int)error.Start.Index));
        }
    }

    private static Node Read(Parser parser, SourceText source)
    {
        var start = parser.Consume<NodeEvent>();
        var location = source.At((int)start.Start.Index, (int)(start.End.Index - start.Start.Index));
        if (start is Scalar scalar)
        {
            var quoted = scalar.Style != ScalarStyle.Plain;
            return !quoted && scalar.Value.Length == 0 ? new NullNode(location) : new ScalarNode(scalar.Value, location) { IsQuoted = quoted };
        }

        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _) && !parser.TryConsume<MappingEnd>(out _))
        {
            items.Add(Read(parser, source));
        }

        return start is SequenceStart
            ? new ListNode(items, location)
            : new MapNode([.. items.Chunk(2).Select(pair => new MapEntry((ScalarNode)pair[0], pair[1]))], location);
    }
}
