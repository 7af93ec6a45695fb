using Buildward.Config;
using Buildward.Diagnostics;
using Buildward.Inputs.Sources;
using Buildward.Platform;

namespace Buildward.Tool.Commands.Init;

/// <summary>What a folder holds that a first config can start from.</summary>
internal sealed class Survey
{
    private static readonly string[] TestMarks =
    [
        "Microsoft.NET.Test.Sdk",
        "MSTest",
        "\"xunit",
        "\"NUnit",
        "\"TUnit",
        "<IsTestProject>true",
    ];

    private readonly Surroundings surroundings;

    public Survey(Surroundings surroundings)
    {
        this.surroundings = surroundings;
        var folder = surroundings.WorkingDirectory;
        Solutions =
        [
            .. surroundings.FilesEndingIn(folder, "").Where(ProjectFiles.IsSolution).Select(surroundings.FullPath),
        ];
        Projects =
        [
            .. InSolutions([.. ProjectFiles.Under(folder).Order(StringComparer.Ordinal)])
                .Where(project => !Mentions(project, TestMarks)),
        ];
        var folders = Projects.Select(project => Path.GetDirectoryName(project)!).Prepend(folder).Distinct();
        Apps = [.. folders.Select(AppIn).OfType<App>()];
        Example = ((string[])[".env.example", ".env.sample", ".env.template"])
            .Select(surroundings.FullPath)
            .FirstOrDefault(File.Exists);
        DotEnv = surroundings.FullPath(".env") is var path && File.Exists(path) ? path : null;
    }

    public IReadOnlyList<string> Solutions { get; }

    /// <summary>The projects of the solution, or else all; no tests.</summary>
    public IReadOnlyList<string> Projects { get; }

    public IReadOnlyList<App> Apps { get; }

    public string? Example { get; }

    public string? DotEnv { get; }

    public bool HasSettings => Apps.Count > 0 || (Example ?? DotEnv) is not null;

    /// <summary>Whether a project file has one of these texts. One that cannot be read has none.</summary>
    public bool Mentions(string file, params string[] texts)
    {
        var content = TextOf(file);
        return texts.Any(text => content.Contains(text, StringComparison.OrdinalIgnoreCase));
    }

    private string TextOf(string file)
    {
        try
        {
            return TextFile.ReadLoosely(file, surroundings).Text;
        }
        catch (BuildwardException)
        {
            return "";
        }
    }

    // Every kind of solution file spells out the path of each project, in quotes.
    private List<string> InSolutions(List<string> projects)
    {
        var text = string.Concat(Solutions.Select(TextOf)).Replace('\\', '/');
        var listed = projects.FindAll(project =>
        {
            var path = Path.GetRelativePath(surroundings.WorkingDirectory, project).Replace('\\', '/');
            return text.Contains($"\"{path}\"", StringComparison.OrdinalIgnoreCase);
        });
        return listed.Count > 0 ? listed : projects;
    }

    private App? AppIn(string folder)
    {
        var files = surroundings
            .FilesEndingIn(folder, ".json")
            .Where(name => AppSettings.EnvironmentOf(name) is { } environment && !AppSettings.IsSample(environment))
            .Select(name => Path.Join(folder, name))
            .ToList();
        var project = Projects.FirstOrDefault(project => Path.GetDirectoryName(project) == folder);
        return files.Count == 0 ? null : new App(folder, project, files);
    }

    /// <summary>A folder with <c>appsettings*.json</c> files.</summary>
    internal sealed record App(string Folder, string? Project, IReadOnlyList<string> Files);
}
