using Buildward.Checks.State;
using Buildward.UnitTests.Checks.State;

namespace Buildward.UnitTests.Cluster;

[TestClass]
public sealed class PostgresCheckStoreTests : CheckStoreSuite, IDisposable
{
    private readonly Lazy<Postgres> postgres = new(() => new Postgres());

    public void Dispose()
    {
        if (postgres.IsValueCreated)
        {
            postgres.Value.Dispose();
        }
    }

    [TestInitialize]
    public void NeedAServer() => _ = postgres.Value;

    private protected override ICheckStore Open() => postgres.Value.Open();
}
