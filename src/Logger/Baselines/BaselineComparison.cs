using Buildward.Logger.Events;

namespace Buildward.Logger.Baselines;

/// <summary>A build's warnings, set against those that were accepted.</summary>
internal sealed class BaselineComparison
{
    private readonly string root;
    private readonly HashSet<(string Project, string Target)> ranInFull;

    public BaselineComparison(IReadOnlyList<BaselineEntry> accepted, WarningLedger ledger, string root)
    {
        this.root = root;
        ranInFull =
        [
            .. ledger
                .Finished.Except(ledger.UpToDate)
                .Select(run => (WarningKind.PathOf(run.Project, root), run.Target)),
        ];
        var found = Entries(ledger).ToLookup(entry => (entry.Project, entry.Kind));
        var held = accepted.ToLookup(entry => (entry.Project, entry.Kind));
        New = [.. found.SelectMany(same => same.Skip(held[same.Key].Count()))];
        var unseen = held.SelectMany(same => same.Skip(found[same.Key].Count())).ToLookup(IsFixed);
        Fixed = unseen[true].Count();
        Updated = [.. found.SelectMany(same => same), .. unseen[false]];
    }

    public IReadOnlyList<BaselineEntry> New { get; }

    public int Fixed { get; }

    /// <summary>The warnings of this build, and the accepted ones that it had no occasion to repeat.</summary>
    public IReadOnlyList<BaselineEntry> Updated { get; }

    // Several frameworks or targets that report one place report one warning.
    private IEnumerable<BaselineEntry> Entries(WarningLedger ledger) =>
        ledger
            .Warnings.GroupBy(
                seen =>
                    (
                        Project: WarningKind.PathOf(seen.Project, root),
                        Kind: WarningKind.Of(seen.File, seen.Code, seen.Message, root),
                        seen.At
                    ),
                seen => WarningKind.Cell(seen.Target)
            )
            .Select(targets => new BaselineEntry(
                targets.Key.Project,
                targets.Key.Kind,
                targets.Min(StringComparer.Ordinal)!
            ));

    private bool IsFixed(BaselineEntry entry) =>
        ranInFull.Contains((entry.Project, entry.Target))
        || (WarningKind.IsInRepository(entry.Project) && !File.Exists(Path.Combine(root, entry.Project)));
}
