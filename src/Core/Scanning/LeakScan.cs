using Buildward.Masking;
using Buildward.Platform;
using Buildward.Scanning.Walking;

namespace Buildward.Scanning;

/// <summary>Looks for secrets in files, through every container and encoding that it knows.</summary>
internal static class LeakScan
{
    /// <summary>Throws only for a path that is not there. All other trouble is in the report, which then is not complete.</summary>
    /// <param name="paths">Files and folders, relative to the working directory; the last part may hold wildcards.</param>
    /// <param name="secrets">The known secrets.</param>
    /// <param name="options">How to scan.</param>
    /// <param name="surroundings">Gives the working directory, to which the paths in the report are relative.</param>
    /// <param name="cancellation">Ends the scan with an exception.</param>
    public static ScanReport Run(
        IReadOnlyList<string> paths,
        IReadOnlyList<NamedSecret> secrets,
        ScanOptions options,
        Surroundings surroundings,
        CancellationToken cancellation = default) =>
        new ScanRun(secrets, options, cancellation).Scan(paths, surroundings);
}
