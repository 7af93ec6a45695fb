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
        var format = app.Option("--format", "How the results are printed.", CommandOptionType.SingleValue)
            .Showing("text|json");
        var junit = app.Option(
            "--junit <FILE>",
            "Also writes the results as JUnit XML.",
            CommandOptionType.SingleValue
        );
        var storeOption = app.StoreOption();
        return context =>
        {
            var began = context.Surroundings.Clock.GetUtcNow();
            var (isJson, workerCount) = (format.Choice("text", "json") == "json", workers.Workers());
            var chosen = context.RequireConfig().Checks.Select([.. names.Values.OfType<string>()]);
            foreach (var check in due.HasValue() ? [] : chosen)
            {
                // These are sure to run, so another core can get them ready while the files and the state are read.
                _ = check.Probe.WarmUpAsync();
            }

            if (names.Values.Count == 0)
            {
                context.NameNestedConfigs(config => config.Checks.Checks.Count);
            }

            CheckOptions.RefuseUnknownInputs(context, context.Session);
            var prepared = PreparedCheck.All(context.Session.Checks, chosen);
            var interrupted = context.WatchForInterruption();
            var request = new RunRequest(due.HasValue())
            {
                Since = due.HasValue() ? began : null,
                Stopping = interrupted,
                Aborting = interrupted,
            };
            using var store = storeOption.OpenStore(context.Session, interrupted);
            using var batch = new CheckBatch(context.Session.Checks, prepared, request, store, workerCount);
            using var report = junit.HasValue() ? new JUnitReport() : null;

            using var printer = new ResultPrinter(context, isJson);
            var outcomes = batch.Run(result =>
            {
                printer.Add(result);
                report?.Add(result);
            });
            var failures = outcomes.Select(outcome => outcome.ToDiagnostic()).OfType<Diagnostic>().ToList();
            printer.Finish(failures);
            report?.Save(context.Surroundings.Paths().Resolve(junit.Value()!), began);
            return (int)(
                failures.Exists(failure => failure.Severity == Severity.Error) ? ExitCode.Failed : ExitCode.Success
            );
        };
    }
}
