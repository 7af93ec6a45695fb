namespace Buildward.Checks;

/// <summary>Paths in a check, which one config must spell for every system.</summary>
internal static class RelativePath
{
    /// <summary>An absolute path. Either slash separates folders, as in MSBuild.</summary>
    public static string Resolve(string path, string directory) =>
        Path.GetFullPath(path.Trim().Replace('\\', Path.DirectorySeparatorChar).Replace('\0', '?'), directory);
}
