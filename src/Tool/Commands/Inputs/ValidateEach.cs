using Buildward.Diagnostics;
using Buildward.Inputs;
using Buildward.Text;

namespace Buildward.Tool.Commands.Inputs;

/// <summary><c>validate --each</c>.</summary>
internal static class ValidateEach
{
    public static int AsText(CommandContext context, string name)
    {
        var verdicts = Validate(context, name);
        var width = verdicts.Max(verdict => verdict.Stage.Value.Length);
        foreach (var verdict in verdicts)
        {
            var errors = verdict.Diagnostics.Count(item => item.Severity == Severity.Error);
            List<string> parts = [errors == 0 ? "valid" : Count(errors, "error")];
            if (verdict.Diagnostics.Count > errors)
            {
                parts.Add(Count(verdict.Diagnostics.Count - errors, "warning"));
            }

            var secrets =
                verdict.Unchecked.Count == 0 ? "" : $"; secrets not checked: {string.Join(", ", verdict.Unchecked)}";
            var stage = $"{verdict.Stage.Chooser.Name}={verdict.Stage.Value.PadRight(width)}";
            context.Out.WriteLine(SafeText.Of($"{stage}  {string.Join(", ", parts)}{secrets}"));
        }

        return Finish(context, StageVerdict.Problems(verdicts, reported: []));
    }

    // A broken config is reported in the same form, so that a caller always has JSON to read.
    public static int AsJson(CommandContext context, string name)
    {
        List<StageVerdict> verdicts = [];
        IReadOnlyList<Diagnostic> problems;
        try
        {
            verdicts = Validate(context, name);
            problems = StageVerdict.Problems(verdicts, reported: []);
        }
        catch (BuildwardException error)
        {
            problems = error.Diagnostics;
        }

        using (var json = context.Json())
        {
            json.Writer.WriteStartObject();
            json.Writer.WriteBoolean("valid", problems.All(item => item.Severity != Severity.Error));
            json.Text("each", verdicts.FirstOrDefault()?.Stage.Chooser.Name ?? name);
            json.Objects("stages", verdicts, verdict =>
            {
                json.Text("value", verdict.Stage.Value);
                json.Writer.WriteBoolean("valid", verdict.IsValid);
                json.Values(verdict.Stage.Inputs.Values.Where(value => !verdict.Unchecked.Contains(value.Name)));
                json.List("unchecked", verdict.Unchecked);
                json.Diagnostics(verdict.Diagnostics);
            });
            json.Diagnostics(problems);
            json.End();
        }

        return Finish(context, problems);
    }

    private static List<StageVerdict> Validate(CommandContext context, string name)
    {
        context.NameNestedConfigs(config =>
            config.Inputs.Declarations.Count + config.Inputs.Sources.Count(source => source.IsAppSettings)
        );
        return context.Options!.Assignments().Keys.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? throw GeneralCodes.Usage.Fatal($"--each gives '{name}' each of its values, so --set cannot give it one.")
            : context.Session.ValidateEach(name);
    }

    private static int Finish(CommandContext context, IReadOnlyList<Diagnostic> problems)
    {
        context.Report(problems);
        var hasFailed = problems.Any(item => item.Severity == Severity.Error);
        return (int)(hasFailed ? new BuildwardException(problems).Exit : ExitCode.Success);
    }

    private static string Count(int number, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{number} {noun}{(number == 1 ? "" : "s")}");
}
