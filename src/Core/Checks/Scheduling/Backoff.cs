namespace Buildward.Checks.Scheduling;

/// <summary>The waits between attempts.</summary>
internal static class Backoff
{
    private const int MaxDoublings = 5;

    /// <summary>The wait before a retry, counted from 1.</summary>
    public static TimeSpan Before(int retry, TimeSpan first) => first * (1 << Math.Min(retry - 1, MaxDoublings));
}
