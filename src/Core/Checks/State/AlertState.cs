namespace Buildward.Checks.State;

/// <summary>How many cycles in a row have failed under a watcher, and whether the webhook has been told.</summary>
internal readonly record struct AlertState(long FailuresInARow, bool Announced);
