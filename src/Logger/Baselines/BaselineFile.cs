using System.Security.Cryptography;
using System.Text;
using Buildward.Config;
using Buildward.Diagnostics;
using Buildward.Logging;
using Buildward.Platform;

namespace Buildward.Logger.Baselines;

/// <summary>
/// The accepted warnings: a heading with the version, then a sorted line for each. It holds no line numbers and no
/// counts, so branches that touch different warnings touch different lines.
/// </summary>
internal static class BaselineFile
{
    private const string Heading = "buildward-baseline ";
    private const int Version = 1;

    public static List<BaselineEntry> Read(string path, Surroundings surroundings)
    {
        var lines = Text(path, surroundings).Split('\n', StringSplitOptions.TrimEntries);
        var version = 0;
        if (
            !lines[0].StartsWith(Heading, StringComparison.Ordinal)
            || !int.TryParse(
                lines[0].AsSpan(Heading.Length),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out version
            )
            || version != Version
        )
        {
            throw LogCodes.BadBaseline.Fatal(
                version > Version
                    ? "This baseline is from a newer Buildward. Update the tool."
                    : $"This is no baseline: its first line is not '{Heading}{Version}'.",
                new SourceLocation(path, 1, 1)
            );
        }

        return
        [
            .. lines
                .Index()
                .Skip(1)
                .Where(line => line.Item.Length > 0)
                .Select(line => Parse(line.Item, new SourceLocation(path, line.Index + 1, 1))),
        ];
    }

    public static void Write(string path, IEnumerable<BaselineEntry> entries) =>
        AtomicFile.WriteText(path, $"{Heading}{Version}\n{Lines(entries)}");

    /// <summary>The same for the same warnings, however their file was saved.</summary>
    public static string Digest(IEnumerable<BaselineEntry> entries) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Lines(entries))).AsSpan(0, 6));

    private static string Lines(IEnumerable<BaselineEntry> entries) =>
        string.Concat(entries.Select(Line).Order(StringComparer.Ordinal));

    private static string Line(BaselineEntry entry) =>
        $"{entry.Project}\t{entry.Kind.File}\t{entry.Kind.Code}\t{entry.Target}\t{entry.Kind.Message}\n";

    private static string Text(string path, Surroundings surroundings)
    {
        try
        {
            return TextFile.Read(path, surroundings).Text;
        }
        catch (BuildwardException error)
        {
            var remedy = Path.Exists(path) ? "" : " Write it with --update-baseline.";
            throw LogCodes.BadBaseline.Fatal(error.Diagnostics[0].Message + remedy, new SourceLocation(path));
        }
    }

    private static BaselineEntry Parse(string line, SourceLocation place) =>
        line.Split('\t') is [var project, var file, var code, var target, var message]
            ? new BaselineEntry(project, new WarningKind(file, code, message), target)
            : throw LogCodes.BadBaseline.Fatal(
                line is ['<', '<', ..] or ['=', '=', ..] or ['>', '>', ..]
                    ? "A merge left a conflict here. Keep the lines of both sides and remove the markers."
                    : "Expected a project, a file, a code, a target and a message, with a tab between each two.",
                place
            );
}

/// <summary>
/// <paramref name="Target"/> is no part of a warning's identity; it tells whether a build could have repeated it.
/// </summary>
internal sealed record BaselineEntry(string Project, WarningKind Kind, string Target);
