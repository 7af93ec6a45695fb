namespace Buildward.Tasks.Leaks;

/// <summary>The ways in which a build could log or ship a secret that the tasks find.</summary>
internal static class LeakCodes
{
    /// <summary>A target uses a secret's property in a way that MSBuild logs. The message names the remedy.</summary>
    public const string LoggedUse = "BW2910";

    /// <summary>
    /// MSBuild writes an environment variable that holds a credential to this build's log. Remove the cause that the
    /// message names, or use `buildward build`, which masks it.
    /// </summary>
    public const string LoggedVariable = "BW2911";

    /// <summary>
    /// A secret is in a property that `-p:` or a project file sets, and so in this build's log. Let Buildward set the
    /// property.
    /// </summary>
    public const string LoggedProperty = "BW2912";

    /// <summary>
    /// This MSBuild does not let the scan run ahead of the targets in `Directory.Build.props`. Move them to
    /// `Directory.Build.targets`.
    /// </summary>
    public const string ScanOutOfOrder = "BW5011";

    /// <summary>
    /// The package that Pack wrote was not found, so it was not scanned. Call `BuildwardScan` with its path.
    /// </summary>
    public const string PackageNotFound = "BW5012";
}
