using Buildward.Checks.Scheduling;

namespace Buildward.Checks.State;

/// <summary>Where a check stands in its schedule, and how its latest cycle went.</summary>
internal sealed record CheckState(RunMark Mark, Cycle Cycle);
