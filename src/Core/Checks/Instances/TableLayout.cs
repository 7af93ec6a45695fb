using Buildward.Config;

namespace Buildward.Checks.Instances;

/// <summary>
/// How a file is laid out. <paramref name="HeaderIndex"/> counts the rows that are not empty; a word list has no delimiter and no header,
/// and its one column is named after the file.
/// </summary>
internal sealed record TableLayout(char? Delimiter, int HeaderIndex, string[] Columns)
{
    private const int SampleChars = 64 << 10;
    private const int RowsAboveHeader = 20;

    /// <summary>
    /// The names that the check uses settle what would otherwise be a guess: the header is the row, under the delimiter, that holds most of them.
    /// </summary>
    public static TableLayout Detect(TableSource source, IReadOnlySet<string> wanted)
    {
        var sample = Sample(source);
        var declared = sample.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not ('\r' or '\n' or '"') and var mark, ..] ? mark : (char?)null;
        var candidates =
            from delimiter in declared is null ? [',', ';', '\t', '|'] : (char[])[declared.Value]
            from row in CsvRecords.Read(new StringReader(sample), delimiter, source.Path, lenient: true).Take(RowsAboveHeader + 1).Index()
            where row.Index > 0 || declared is null
            let matches = row.Item.Cells.Distinct(StringComparer.OrdinalIgnoreCase).Count(wanted.Contains)
            orderby matches descending, row.Index, row.Item.Width descending
            select (Matches: matches, Layout: new TableLayout(row.Item.Width > 1 ? delimiter : CsvRecords.NoDelimiter, row.Index, row.Item.Cells));
        var (found, best) = candidates.FirstOrDefault();

        // In a list that is not called a CSV, a line further down that equals a name is just one of the words.
        var stem = Path.GetFileNameWithoutExtension(source.Path);
        var isCsv = Path.GetExtension(source.Path).ToUpperInvariant() is ".CSV" or ".TSV";
        var hasHeader = found > 0 && (isCsv || best.HeaderIndex == 0 || best.Columns.Length > 1);
        var isTable = best?.Delimiter != CsvRecords.NoDelimiter && isCsv;
        return best is null || (!hasHeader && !isTable && (wanted.Contains(stem) || !isCsv)) ? new TableLayout(null, -1, [stem]) : best;
    }

    private static string Sample(TableSource source)
    {
        using var reader = TextFile.Open(source.Path, source.Legacy);
        var buffer = new char[Math.Clamp(new FileInfo(source.Path).Length, 1, SampleChars)];
        return new string(buffer, 0, reader.ReadBlock(buffer)).TrimStart('\uFEFF');
    }
}
