using Buildward.Checks.Watching;

namespace Buildward.Checks.State;

/// <summary>A store that several machines use, and whose watchers share the work.</summary>
internal interface ISharedCheckStore : ICheckStore
{
    ICycleTrigger CreateTrigger(WatchEvents events);
}
