using Buildward.Checks;
using Buildward.Checks.Audits;
using Buildward.Checks.Kinds;
using Buildward.Checks.Running;
using Buildward.Cluster;
using Buildward.Protocol;

namespace Buildward.Engine.Requests;

/// <summary>Runs the checks that are due before a target, or those that a task names.</summary>
internal static class ChecksRequest
{
    public static Message Handle(Exchange exchange)
    {
        var (request, session) = (exchange.Request, exchange.Project.Session);
        var checks = request[Field.Target] is { } target
            ?
            [
                .. session.Config.Checks.Checks.Where(check =>
                    check.Before.Contains(target, StringComparer.OrdinalIgnoreCase)
                ),
            ]
            : session.Config.Checks.Select(exchange.Names());
        checks =
        [
            .. checks.Where(check =>
                exchange.Names().Count > 0 || exchange.Project.FreshSession.Covers(check.Projects)
            ),
        ];
        var now = session.Surroundings.Clock.GetUtcNow();
        var force = request.Is(Field.Force);
        var since = force ? now : new DateTimeOffset(request.Number(Field.Since), TimeSpan.Zero);
        using var shared = SharedStore.Open(session, null, exchange.Cancellation);
        var host = session.Checks with
        {
            Building = checks.Any(check => check.Probe is AuditProbe) ? AssetsOf(exchange) : null,
        };
        var result = CheckGate.Run(host, checks, dueOnly: !force, since, shared, exchange.Cancellation);
        foreach (var outcome in result.Outcomes)
        {
            exchange.Send(Describe(exchange, outcome));
        }

        exchange.Report(result.Diagnostics);
        return new Message(Kind.Done).With(result.QuietUntil is { } until ? [Quiet(result, now, until)] : []);
    }

    // A command line can move the restore, as --artifacts-path does, and only the build knows of that.
    private static AssetsPlace? AssetsOf(Exchange exchange) =>
        exchange.Ask(["RestoreOutputPath"])[0][Field.Value] is { Length: > 0 } folder
            ? new AssetsPlace(
                exchange.Project.File,
                Path.Combine(exchange.Project.FullPath(folder), AssetsPlace.FileName)
            )
            : null;

    private static Message Describe(Exchange exchange, CheckOutcome outcome) =>
        exchange
            .Line(
                $"Check '{outcome.Check.Name}': {outcome.Summary}{LeftOut(outcome)}",
                outcome is { RanHere: true, HasFailed: false } ? Importance.High : Importance.Low
            )
            .With(Field.Type, EventNames.Check)
            .With([
                Message.Pair(Kind.Metadata, "Check", outcome.Check.Name),
                Message.Pair(
                    Kind.Metadata,
                    "Status",
                    outcome.Cycle is null ? "skipped"
                        : outcome.HasFailed ? "failed"
                        : "passed"
                ),
                Message
                    .Pair(Kind.Metadata, "DurationMs")
                    .With(Field.Value, (long)((outcome.Cycle?.Ended - outcome.Cycle?.Started)?.TotalMilliseconds ?? 0)),
                Message.Pair(Kind.Metadata, "Message", exchange.Safe(outcome.Summary + LeftOut(outcome))),
            ]);

    private static string LeftOut(CheckOutcome outcome) =>
        outcome.Check.Probe is AuditProbe { LeftOut: { } names } ? $" Not restored, so not audited: {names}." : "";

    // What lets a later build see, without an engine, that nothing is due. A shared store has its own idea of that.
    private static Message Quiet(GateResult result, DateTimeOffset now, DateTimeOffset until) =>
        new Message(Kind.Quiet)
            .With(Field.Since, now.UtcTicks)
            .With(Field.Until, until.UtcTicks)
            .With(
                result.Files.Select(file =>
                    Message.Pair(Kind.Stamp, file.Path, FileFacts.Stamp(file.Length, file.Ticks))
                )
            )
            .With([Message.Pair(Kind.Variable, SharedStore.Variable)]);
}
