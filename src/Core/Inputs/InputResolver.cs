using Buildward.Config.Formats;
using Buildward.Diagnostics;
using Buildward.Inputs.Sources;
using Buildward.Inputs.Types;
using Buildward.Masking;
using Buildward.Platform;

namespace Buildward.Inputs;

/// <summary>
/// Gives each input its value. Bad values become diagnostics, all of them at once; all that is read goes through the
/// surroundings.
/// </summary>
internal sealed class InputResolver
{
    private readonly Dictionary<string, Outcome> outcomes = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Diagnostic> diagnostics = [];
    private readonly List<NamedSecret> secrets = [];
    private readonly InputsConfig config;
    private readonly InputRequest request;
    private readonly Surroundings surroundings;
    private readonly OfferFinder finder;
    private Lazy<Expander> expander;

    private InputResolver(InputsConfig config, InputRequest request, Surroundings surroundings)
    {
        (this.config, this.request, this.surroundings) = (config, request, surroundings);
        finder = new OfferFinder(config, request, surroundings);
        expander = NewExpander();
    }

    /// <summary>In a build, this also holds the config to its <c>validate_each</c>.</summary>
    public static ResolvedInputs Resolve(InputsConfig config, InputRequest request, Surroundings surroundings)
    {
        var resolved = ResolveOneStage(config, request, surroundings);
        return request.FromMSBuild && config.ValidatedEach is not null
            ? EveryStage.AddTo(resolved, config, request, surroundings)
            : resolved;
    }

    public static ResolvedInputs ResolveOneStage(
        InputsConfig config,
        InputRequest request,
        Surroundings surroundings
    ) => new InputResolver(config, request, surroundings).ResolveAll();

    private ResolvedInputs ResolveAll()
    {
        RefuseUnknownOverrides();
        var choices = config.Declarations.Count == 0 ? [] : LoadSources();
        var inputs = config.Declarations.Where(input => !(input.IsSecret && request.SkipSecrets)).ToList();
        inputs.ForEach(input => outcomes[input.Name] = Evaluate(input));
        List<InputValue> values = [];
        foreach (var input in inputs)
        {
            var outcome = outcomes[input.Name];
            diagnostics.AddRange(outcome.Diagnostics);
            if (!IsMissing(input, outcome) && outcome.Value is not null)
            {
                values.Add(InputValue.Of(input, outcome.Value));
                ReportLackingApps(input, outcome);
            }

            if (input.IsSecret)
            {
                secrets.AddRange(
                    SecretTexts
                        .Of(outcome.Offers, outcome.Value)
                        .Select(text => new NamedSecret(input.Name, new Secret(text)))
                );
            }
        }

        choices.ForEach(RefuseChangedChoice);
        ReportUnknownKeys(inputs);
        return new ResolvedInputs(values, diagnostics, secrets)
        {
            Offers = inputs.ToDictionary(
                input => input.Name,
                IReadOnlyList<Offer> (input) => outcomes[input.Name].Offers
            ),
            // An app that has no user secrets here has not skipped any.
            Sources =
            [
                .. finder.Files.Where(file => file.Layer != SettingsLayer.UserSecrets || file.FullPath is not null),
            ],
        };
    }

    private void RefuseUnknownOverrides()
    {
        if (request.FromMSBuild || request.Overrides.Count == 0)
        {
            return;
        }

        var names = config.Declarations.Select(input => input.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var name in request.Overrides.Keys.Where(name => !names.Contains(name)))
        {
            var meant = config
                .Declarations.FirstOrDefault(input =>
                    input.SourceNames.Contains(name, StringComparer.OrdinalIgnoreCase)
                )
                ?.Name;
            var hint = (meant ?? Suggestion.Nearest(name, names)) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : "'buildward inputs docs' lists the inputs.";
            diagnostics.Add(
                InputCodes.UnknownInput.Error(
                    $"--set names {ValueProblem.Quote(name)}, which is not an input. {hint}"
                ) with
                {
                    Subject = name,
                }
            );
        }
    }

    // Files with fixed names come first, wherever they are listed, since they may say which of the others to read.
    private List<Choice> LoadSources()
    {
        List<Choice> choices = [];
        foreach (var file in finder.Files.Where(file => file.Selectors.Count == 0))
        {
            Load(file, file.Declaration.Fill(_ => ""));
        }

        foreach (var file in finder.Files.Where(file => file.Selectors.Count > 0))
        {
            var chosen = file.Selectors.Select(input => new Choice(file, input, Evaluate(input).Value?.Text)).ToList();
            choices.AddRange(file.Layer == SettingsLayer.UserSecrets ? [] : chosen);
            if (chosen.TrueForAll(choice => choice.Text is not null))
            {
                Load(file, file.Declaration.Fill(ValueOf));

                string ValueOf(string name) =>
                    chosen.First(choice => choice.Input.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Text!;
            }
        }

        return choices;
    }

    private void Load(InputFile file, string name)
    {
        diagnostics.AddRange(file.Load(name, surroundings, request.KnownSources));
        expander = NewExpander();
        DotEnvFile? earlier = null;
        foreach (var lines in finder.Files.Select(source => source.Lines).OfType<DotEnvFile>())
        {
            lines.Earlier = earlier;
            earlier = lines;
        }
    }

    private Lazy<Expander> NewExpander() => new(() => new Expander(config, request, finder, surroundings));

    private Outcome Evaluate(InputDeclaration input) =>
        new Evaluation(input, request, finder, expander, surroundings).Run();

    private void ReportUnknownKeys(List<InputDeclaration> inputs)
    {
        var referenced = finder
            .Files.SelectMany(file => file.Lines?.Entries ?? [])
            .SelectMany(entry => entry.References)
            .Select(reference => reference.Name);
        foreach (var file in finder.Files.Where(file => file.State == SourceState.Read))
        {
            var others = request.SecretVariables.Concat(file.Lines is null ? [] : referenced);
            diagnostics.AddRange(UnknownKeys.In(file, config.Declarations, inputs, others));
        }
    }

    private bool IsMissing(InputDeclaration input, Outcome outcome)
    {
        var given = outcome.Offers is [{ Origin: not Origin.Default } first, ..] ? first : null;
        if (outcome.HasFailed || (given is not null && !outcome.IsEmpty) || !(input.IsRequired || IsRequiredNow(input)))
        {
            return false;
        }

        // A file that could not be parsed probably has it, and already has an error of its own.
        if (finder.Files.All(file => file.State != SourceState.Broken))
        {
            var foreign = finder.Apps?.Foreign(input) ?? [];
            diagnostics.Add(InputErrors.Missing(input, given, request, [.. finder.Files.Except(foreign)]));
        }

        return true;
    }

    // A variable or a listed file gives its value to every app.
    private void ReportLackingApps(InputDeclaration input, Outcome outcome)
    {
        if (
            finder.Apps is { } apps
            && outcome.Offers is [{ File.Layer: not null } winner, ..]
            && outcome.Offers.All(offer => offer.File?.Layer is not null || offer.Origin == Origin.Default)
        )
        {
            var isRequired = input.IsRequired || IsRequiredNow(input);
            diagnostics.AddRange(
                apps.Lacking(input, isRequired)
                    .Where(app => isRequired || !app.IsReader)
                    .Select(app => InputErrors.Lacking(input, app, winner))
            );
        }
    }

    private bool IsRequiredNow(InputDeclaration input) =>
        input.RequiredIf.Count > 0
        && input.RequiredIf.All(condition =>
            outcomes.TryGetValue(condition.Other.Name, out var other)
            && !other.HasFailed
            && condition.Holds(other.Value)
        );

    private void RefuseChangedChoice(Choice choice)
    {
        if (outcomes[choice.Input.Name] is { Value: { } value, Offers: [var winner, ..] } && value.Text != choice.Text)
        {
            var message =
                $"Input '{choice.Input.Name}' chooses {choice.File.Pattern}, so {winner.Place}, which is "
                + "read after that choice, "
                + "cannot change it. Remove it here, or move it to a source that is listed earlier.";
            diagnostics.Add(
                InputCodes.Circular.Error(message, winner.Node.Location.WithoutExcerpt()) with
                {
                    Subject = choice.Input.Name,
                }
            );
        }
    }

    /// <summary>The value that an input had when it chose a file.</summary>
    private sealed record Choice(InputFile File, InputDeclaration Input, string? Text);
}
