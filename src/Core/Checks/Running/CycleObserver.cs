using Buildward.Checks.State;

namespace Buildward.Checks.Running;

/// <summary>Hears of a cycle's progress, one call at a time.</summary>
internal sealed record CycleObserver
{
    public Action? Started { get; init; }

    /// <summary>An instance has ended; they are numbered from 0, and may end in any order.</summary>
    public Action<long, InstanceResult>? Result { get; init; }

    /// <summary>The cycle is stored, and the claim is still held.</summary>
    public Func<Cycle, Task>? Recorded { get; init; }
}
