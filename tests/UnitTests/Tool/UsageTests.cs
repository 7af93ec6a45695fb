namespace Buildward.UnitTests.Tool;

[TestClass]
public sealed class UsageTests
{
    [TestMethod]
    public void An_unknown_command_is_a_coded_usage_error()
    {
        using var scratch = new Scratch();

        var outcome = scratch.Buildward("frobnicate").Exits(2);

        Assert.Contains("error BW0100", outcome.Error);
        Assert.AreEqual("", outcome.Output);
    }
}
