namespace Buildward.Testing;

/// <summary>How a command ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public string All => Output + Error;

    /// <summary>Fails the test, showing all output, unless the command ended with this code.</summary>
    public Outcome Exits(int expected)
    {
        Assert.AreEqual(expected, ExitCode, All);
        return this;
    }

    public Outcome Succeeds() => Exits(0);
}
