using System.Runtime.InteropServices;
using Buildward.Tool.Commands;
using Microsoft.Extensions.Time.Testing;

namespace Buildward.UnitTests.Tool;

[TestClass]
public sealed class InterruptionTests
{
    [TestMethod]
    public void A_signal_that_arrives_twice_is_one_order_and_a_later_one_ends_the_process()
    {
        var clock = new FakeTimeProvider();
        using var interruption = new Interruption(clock);
        bool LivesOn(int millisecondsLater)
        {
            clock.Advance(TimeSpan.FromMilliseconds(millisecondsLater));
            var signal = new PosixSignalContext(PosixSignal.SIGTERM);
            interruption.Receive(signal);
            return signal.Cancel;
        }

        Assert.AreEqual((true, true, false), (LivesOn(5000), LivesOn(20), LivesOn(1000)));
        Assert.IsTrue(interruption.Token.IsCancellationRequested);
    }
}
