using Buildward.Diagnostics;

namespace Buildward.Config.Formats;

/// <summary>Reads JSON into nodes.</summary>
internal static class JsonFormat
{
    public static Node Parse(SourceText source) => YamlFormat.Parse(source);
}
