namespace Buildward.Benchmarks.Driver;

/// <summary>Each subclass is found by its name, and gives rows of the table in docs/performance.md.</summary>
internal abstract class Benchmark
{
    public abstract IEnumerable<Row> Run(Bench bench);
}
