namespace Buildward.Checks.Scheduling;

/// <summary>The executions under one limit, for a scheduler that keeps no state.</summary>
internal sealed class MemoryExecutionLog : IExecutionLog
{
    private readonly Dictionary<long, DateTimeOffset> stamps = [];
    private long next;

    public Admission TryAdmit(string check, RateLimit limit, DateTimeOffset now, DateTimeOffset stamp)
    {
        lock (stamps)
        {
            if (stamps.TryGetValue(next - limit.MaxExecutions, out var oldest) && oldest + limit.Per > now)
            {
                return new Admission(null, oldest + limit.Per);
            }

            stamps.Remove(next - limit.MaxExecutions);
            stamps[next] = stamp;
            return new Admission(next++, now);
        }
    }

    public void Restamp(string check, long ticket, DateTimeOffset stamp)
    {
        lock (stamps)
        {
            if (stamps.ContainsKey(ticket))
            {
                stamps[ticket] = stamp;
            }
        }
    }
}
