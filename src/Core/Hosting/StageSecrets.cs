using System.Text.RegularExpressions;
using Buildward.Diagnostics;
using Buildward.Inputs;
using Buildward.Inputs.Sources;
using Buildward.Masking;
using Buildward.Platform;
using Buildward.Scanning;

namespace Buildward.Hosting;

/// <summary>
/// The values that secret inputs have in the files of every stage. A web project publishes
/// <c>settings.prod.json</c> whichever stage it was built for.
/// </summary>
internal static class StageSecrets
{
    // It stands for an input in a source's path, and no file has it in its name.
    private const char Gap = '\uE000';

    public static IEnumerable<NamedSecret> Of(
        InputsConfig config,
        ResolvedInputs current,
        Surroundings surroundings,
        DiagnosticBag warnings
    )
    {
        var listed = StagesOfListedFiles(config, current, surroundings)
            .Select(stage => InputResolver.Resolve(config, new InputRequest(stage), surroundings))
            .ToList();
        var layers = config
            .Sources.Where(source => source.IsAppSettings)
            .Select(source => new InputFile(source, config.DirectoryOf(source), SettingsLayer.Base))
            .SelectMany(app =>
                app.EveryEnvironment(surroundings)
                    .Append(app.Sibling(SettingsLayer.Base, "", surroundings))
                    .Append(app.Sibling(SettingsLayer.UserSecrets, AppSettings.Development, surroundings))
            )
            .ToList();
        var unread = listed
            .SelectMany(inputs => inputs.Sources)
            .Concat(layers)
            .Where(file => file.State == SourceState.Broken);
        foreach (var file in unread.DistinctBy(file => file.FullPath))
        {
            warnings.Add(
                ScanCodes.StageUnread.Warning(
                    "This source cannot be read, so the scan does not look for the secret inputs in it.",
                    new SourceLocation(file.FullPath!)
                )
            );
        }

        foreach (var input in config.Declarations.Where(input => input.IsSecret))
        {
            var written = listed
                .SelectMany(inputs => inputs.Offers[input.Name])
                .Where(offer => offer.Origin == Origin.File)
                .Concat(layers.SelectMany(file => file.OffersFor(input)));
            foreach (var text in SecretTexts.Of(written, value: null))
            {
                yield return new NamedSecret(input.Name, new Secret(text));
            }
        }
    }

    private static IEnumerable<Dictionary<string, string>> StagesOfListedFiles(
        InputsConfig config,
        ResolvedInputs current,
        Surroundings surroundings
    )
    {
        var selectors = config
            .Sources.SelectMany(source => source.Selectors)
            .Select(input => input.Name)
            .Distinct()
            .ToList();
        var stages = config
            .Sources.Where(source => !source.IsAppSettings)
            .SelectMany(source => StagesOnDisk(source, surroundings.Paths(config.DirectoryOf(source))));
        HashSet<string> seen = new(StringComparer.Ordinal);
        foreach (var stage in stages)
        {
            foreach (var name in selectors.Where(name => current.Find(name) is not null))
            {
                stage.TryAdd(name, current.Find(name)!.Text);
            }

            if (seen.Add(string.Join('\0', selectors.Select(stage.GetValueOrDefault))))
            {
                yield return stage;
            }
        }
    }

    // The values of the source's inputs that would choose each file that is there.
    private static IEnumerable<Dictionary<string, string>> StagesOnDisk(SourceDeclaration source, PathBase paths)
    {
        if (source.Selectors.Count == 0)
        {
            return [];
        }

        List<string> names = [];
        var pattern = paths.Resolve(
            source.Fill(name =>
            {
                names.Add(name);
                return $"{Gap}";
            })
        );
        var shape = new Regex(
            $"^{string.Join("(.+)", pattern.Split(Gap).Select(Regex.Escape))}$",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        );
        return Expand(pattern).Select(path => shape.Match(path)).Where(match => match.Success).Select(Values);

        Dictionary<string, string> Values(Match match)
        {
            Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
            foreach (var (name, group) in names.Zip(match.Groups.Values.Skip(1)))
            {
                values[name] = group.Value;
            }

            return values;
        }
    }

    private static IEnumerable<string> Expand(string pattern)
    {
        if (!pattern.Contains(Gap))
        {
            return Path.Exists(pattern) ? [pattern] : [];
        }

        var name = Path.GetFileName(pattern).Replace(Gap, '*');
        var options = new EnumerationOptions { AttributesToSkip = 0 };
        return Expand(Path.GetDirectoryName(pattern)!)
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFileSystemEntries(folder, name, options).Order(StringComparer.Ordinal));
    }
}
