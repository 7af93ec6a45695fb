using System.IO.Enumeration;

namespace Buildward.Platform;

/// <summary>Finds the projects and solutions of a repository.</summary>
internal static class ProjectFiles
{
    private static readonly string[] SkippedFolders = ["bin", "obj", "node_modules"];

    public static bool IsProject(ReadOnlySpan<char> path) =>
        Path.GetExtension(path).EndsWith("proj", StringComparison.OrdinalIgnoreCase);

    public static bool IsSolution(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".SLN" or ".SLNX" or ".SLNF";

    /// <summary>Every project below a folder, less those in output folders, hidden folders and behind links.</summary>
    public static IEnumerable<string> Under(string folder) => Under(folder, IsProject);

    /// <summary>The files with such a name, wherever a project could be.</summary>
    public static IEnumerable<string> Under(string folder, Func<ReadOnlySpan<char>, bool> isWanted) =>
        new FileSystemEnumerable<string>(
            folder,
            (ref entry) => entry.ToFullPath(),
            new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }
        )
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && isWanted(entry.FileName),
            ShouldRecursePredicate = (ref entry) =>
                entry.FileName is not ['.', ..]
                && !SkippedFolders.Contains(entry.FileName.ToString())
                && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
}
