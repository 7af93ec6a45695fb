using Buildward.Checks;
using Buildward.Checks.Reports;
using Buildward.Checks.Running;
using Buildward.Diagnostics;
using McMaster.Extensions.CommandLineUtils;

namespace Buildward.Tool.Commands.Checks;

internal static class CheckCommand
{
    public static CommandAction Configure(CommandLineApplication app)
    {
        var names = app.Argument("NAME", "The checks to run. Default: all.", multipleValues: true);
        var due = app.Option("--due", "Skips the checks that are not due.", CommandOptionType.NoValue);
        var workers = app.WorkersOption();
        var format = app.Option("--format <FORMAT>", "How the results are printed: text or json. Default: text.", CommandOptionType.SingleValue);
        var junit = app.Option("--junit <FILE>", "Also writes the results as JUnit XML.", CommandOptionType.SingleValue);
        var storeOption = app.StoreOption();
        return context =>
        {
            var began = context.Surroundings.Clock.GetUtcNow();
            var (isJson, workerCount) = (format.Choice("text", "json") == "json", workers.Workers());
            var chosen = Choose(context.RequireConfig().Checks.Checks, names.Values);
            CheckOptions.RefuseUnknownInputs(context, context.Session);
            var prepared = PreparedCheck.All(context.Session, chosen);
            var interrupted = context.WatchForInterruption();
            var request = new RunRequest(due.HasValue()) { Since = due.HasValue() ? began : null, Stopping = interrupted, Aborting = interrupted };
            using var store = storeOption.OpenStore(context.Session, interrupted);
            using var batch = new CheckBatch(context.Session, prepared, request, store, workerCount);
            using var report = junit.HasValue() ? new JUnitReport() : null;

            var printer = new ResultPrinter(context, isJson);
            var outcomes = batch.Run(result =>
            {
                printer.Add(result);
                report?.Add(result);
            });
            var failures = outcomes.Select(outcome => outcome.ToDiagnostic()).OfType<Diagnostic>().ToList();
            printer.Finish(failures);
            report?.Save(RelativePath.Resolve(junit.Value()!, context.Surroundings.WorkingDirectory), began);
            return (int)(failures.Exists(failure => failure.Severity == Severity.Error) ? ExitCode.Failed : ExitCode.Success);
        };
    }

    private static IReadOnlyList<CheckDefinition> Choose(IReadOnlyList<CheckDefinition> checks, IReadOnlyList<string?> names)
    {
        var declared = checks.Select(check => check.Name).ToList();
        var unknown = names.OfType<string>().Except(declared, StringComparer.OrdinalIgnoreCase).Select(name =>
        {
            var hint = Suggestion.DidYouMean(name, declared);
            return CheckCodes.UnknownCheck.Error($"There is no check '{name}'.{(hint.Length > 0 ? hint : " 'buildward status' lists them.")}");
        });
        return unknown.ToList() is [_, ..] errors ? throw new BuildwardException(errors)
            : names.Count == 0 ? checks
            : [.. checks.Where(check => names.Contains(check.Name, StringComparer.OrdinalIgnoreCase))];
    }
}
