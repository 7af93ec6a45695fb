using Buildward.Checks.Probing;
using Buildward.Diagnostics;
using Buildward.Platform;

namespace Buildward.Checks.Audits;

/// <summary>A package in the project at this path.</summary>
internal sealed record PackageUse(string Project, UsedPackage Package)
{
    public string ProjectName => Path.GetFileNameWithoutExtension(Project);

    /// <summary>Such as <c>Serilog 4.0.0</c>.</summary>
    public string Label => $"{Package.Id} {Package.Version.ToNormalizedString()}";
}

/// <summary>The packages of some projects, by their last restore. It only reads.</summary>
internal sealed class Inventory
{
    private const int MostNamed = 5;

    private readonly List<FileStamp> files = [];
    private readonly List<PackageUse> uses = [];
    private readonly List<string> projects = [];
    private readonly List<string> unrestored = [];

    /// <param name="path">A project, a solution or a folder.</param>
    /// <param name="host">Tells which project is being built, if one is.</param>
    /// <param name="followsBuild">
    /// Whether a build's own project counts even if no solution lists it, and those that it did not restore do not:
    /// a publish of one app restores neither the tests nor the other apps, and ships none of their packages.
    /// </param>
    public Inventory(string path, CheckHost host, bool followsBuild)
    {
        try
        {
            var finder = new AssetsFinder(host.Surroundings with { Footprint = null }, host.Building, files);
            Gather(path, finder, followsBuild ? host.Building?.Project : null);
        }
        catch (Exception error)
            when (error is ProbeFailure or IOException or UnauthorizedAccessException or BuildwardException)
        {
            Problem = error.Message;
        }
    }

    /// <summary>Why the packages are not all known; null when they are.</summary>
    public string? Problem { get; }

    public IReadOnlyList<FileStamp> Files => files;

    public IReadOnlyList<string> Projects => projects;

    public IReadOnlyList<PackageUse> Uses => uses;

    /// <summary>The names of the projects that are not restored; null when all are.</summary>
    public string? Unrestored =>
        unrestored.Count switch
        {
            0 => null,
            <= MostNamed => string.Join(", ", unrestored),
            _ => $"{string.Join(", ", unrestored.Take(MostNamed))} and {unrestored.Count - MostNamed} more",
        };

    /// <summary>
    /// The same for the same packages in every clone, and never the same after a problem as without one.
    /// </summary>
    public string Describe() =>
        Problem is null
            ? string.Join(
                '\n',
                uses.Select(use => $"{use.Label} {use.Package.IsDirect}").Distinct().Order(StringComparer.Ordinal)
            )
            : "unknown";

    private void Gather(string path, AssetsFinder finder, string? building)
    {
        var listed = ProjectList.Of(path, files);
        if (building is not null && !listed.Contains(building))
        {
            listed.Add(building);
        }

        // A solution or a filter need not list all that its projects refer to, and a build builds those too.
        for (var next = 0; next < listed.Count; next++)
        {
            var project = listed[next];
            var name = Path.GetFileName(project);
            if (!File.Exists(project))
            {
                throw new ProbeFailure($"{project} does not exist.");
            }

            if (finder.Find(project) is { } restored)
            {
                projects.Add(
                    restored.Error is null
                        ? project
                        : throw new ProbeFailure(
                            $"The last restore of {name} failed with {restored.Error}, so its packages are not known."
                        )
                );
                uses.AddRange(restored.Packages.Select(package => new PackageUse(project, package)));
                var references = restored.References.Select(
                    new PathBase(Path.GetDirectoryName(project)!, null).Resolve
                );
                listed.AddRange(
                    project == path
                        ? []
                        : [.. references.Where(File.Exists).Except(listed, StringComparer.OrdinalIgnoreCase)]
                );
            }
            else if (File.Exists(Path.Combine(Path.GetDirectoryName(project)!, "packages.config")))
            {
                throw new ProbeFailure(
                    $"{name} uses packages.config, which cannot be audited. Name other projects in 'project'."
                );
            }
            else if (project == path || ProjectList.AlwaysRestores(project))
            {
                unrestored.Add(name);
            }
        }

        if (Unrestored is { } names && (building is null || !projects.Contains(building)))
        {
            throw new ProbeFailure(
                $"Not restored yet: {names}. Run 'dotnet restore', or name what to audit in 'project'."
            );
        }

        if (projects.Count == 0)
        {
            throw new ProbeFailure($"There is no project in {path}. Name one, or a solution, in 'project'.");
        }
    }
}
