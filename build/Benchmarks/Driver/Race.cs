namespace Buildward.Benchmarks.Driver;

/// <summary>Times two jobs in turns, so that whatever else the machine does falls on both.</summary>
internal static class Race
{
    /// <summary>The median wall times of <paramref name="rounds"/> runs each, after one run to warm up.</summary>
    public static Row Run(string work, Job ours, string peer, Job theirs, double? target, int rounds = 11)
    {
        ours.Run();
        theirs.Run();
        List<double> ourTimes = [];
        List<double> theirTimes = [];
        (Job Job, List<double> Times)[] order = [(ours, ourTimes), (theirs, theirTimes)];
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (job, times) in order)
            {
                times.Add(job.Run().Seconds);
            }

            Array.Reverse(order);
        }

        return new Row(work, Median(ourTimes), peer, Median(theirTimes), "s", target);
    }

    public static double Median(IReadOnlyCollection<double> values) => values.Order().ElementAt(values.Count / 2);
}
