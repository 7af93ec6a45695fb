using Buildward.Checks.Running;
using Buildward.Diagnostics;

namespace Buildward.Checks.Watching;

/// <summary>Where a watcher tells what happens, from any thread.</summary>
internal sealed record WatchEvents(Action<string> Note, Action<Diagnostic> Problem, Action<CheckOutcome> Ran);
