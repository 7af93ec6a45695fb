using System.Text;
using Buildward.Config;
using Buildward.Diagnostics;
using Buildward.Hosting;
using Buildward.Inputs;
using Buildward.Masking;
using Buildward.Platform;
using Buildward.Secrets;
using Buildward.Text;

namespace Buildward.Tool.Commands.Building;

/// <summary>
/// Hands the inputs of every project to evaluation and restore, in a file that MSBuild imports before
/// Directory.Build.props.
/// </summary>
internal static class EarlyInputs
{
    private const string ImportProperty = "CustomBeforeDirectoryBuildProps";

    // MSBuild compiles again when an import is newer than the assembly, and this file is new in every build.
    private static readonly DateTime LongAgo = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <param name="variables">Those of the dotnet to be started.</param>
    /// <param name="folder">Takes the file.</param>
    /// <param name="config">The config of what is built.</param>
    /// <param name="given">The properties of the command line.</param>
    /// <param name="context">The command.</param>
    public static void OfferTo(
        IDictionary<string, string> variables,
        Lazy<PrivateFolder> folder,
        BuildwardConfig config,
        IReadOnlyDictionary<string, string> given,
        CommandContext context
    )
    {
        if (
            config.Path is null
            || given.ContainsKey("BuildwardConfig")
            || given.GetValueOrDefault("BuildwardEnabled")?.ToUpperInvariant() == "FALSE"
        )
        {
            return;
        }

        var named = context.Options!.ConfigPath is not null;
        var byConfig = ProjectFiles
            .Under(config.Directory)
            .GroupBy(project => named ? config.Path : NearestConfig(project, context.Surroundings));
        var groups = string.Concat(
            byConfig
                .Where(group => group.Key is not null)
                .Select(group => Groups(group.Key!, group, config, given, context))
        );
        if (groups.Length == 0)
        {
            return;
        }

        var mark =
            "  "
            + "<PropertyGroup><_BuildwardHandedByTool>$(MSBuildThisFileFullPath)</_BuildwardHandedByTool></PropertyGroup>\n";
        var file = folder.Value.Write("inputs.props", Encoding.UTF8.GetBytes(HandedInputs.Document(mark + groups)));
        File.SetLastWriteTimeUtc(file, LongAgo);
        var escaped = MSBuildEscaping.Escape(file);
        variables[ImportProperty] = context.Surroundings.Variable(ImportProperty) is { Length: > 0 } others
            ? $"{escaped};{others}"
            : escaped;
    }

    // What is wrong with a config or an input is for the build of its project to say.
    private static string Groups(
        string path,
        IEnumerable<string> projects,
        BuildwardConfig loaded,
        IReadOnlyDictionary<string, string> given,
        CommandContext context
    )
    {
        try
        {
            var config =
                path == loaded.Path ? loaded : BuildwardConfig.Load(path, context.Surroundings, new DiagnosticBag());
            var request = new InputRequest(given) { FromMSBuild = true, SkipSecrets = true };
            Session In(Surroundings surroundings) =>
                new(config, surroundings, request, new SecretOptions(), new SecretSet(), new DiagnosticBag());

            // Of several apps, each has its own values in its own folder.
            var shared =
                config.Inputs.Sources.Count(source => source.IsAppSettings) < 2 ? In(context.Surroundings) : null;
            Session Of(string project) =>
                shared ?? In(context.Surroundings with { WorkingDirectory = Path.GetDirectoryName(project)! });

            return string.Concat(projects.Select(project => HandedInputs.Groups(For(project, Of(project)), project)));
        }
        catch (Exception error) when (error is BuildwardException or IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    // A property that a project sets beats a source file, also where it is written as a default, and must go on doing
    // so.
    private static IEnumerable<KeyValuePair<string, string>> For(string project, Session all)
    {
        var ownText = string.Concat(OwnFiles(project).Select(File.ReadAllText));
        bool IsSetThere(InputDeclaration input) =>
            ownText.Contains($"</{input.Name}>", StringComparison.OrdinalIgnoreCase);

        return HandedInputs.Of(all, input =>
            input.Projects.Covers(project, all.Config.Directory) && !IsSetThere(input)
        );
    }

    private static IEnumerable<string> OwnFiles(string project)
    {
        yield return project;
        for (var folder = Path.GetDirectoryName(project); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (Path.Combine(folder, "Directory.Build.props") is var file && File.Exists(file))
            {
                yield return file;
            }
        }
    }

    private static string? NearestConfig(string project, Surroundings surroundings)
    {
        try
        {
            return ConfigFile.Find(surroundings with { WorkingDirectory = Path.GetDirectoryName(project)! });
        }
        catch (BuildwardException)
        {
            return null;
        }
    }
}
