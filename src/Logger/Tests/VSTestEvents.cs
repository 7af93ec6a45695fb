using System.Text.RegularExpressions;
using Buildward.Logging;
using Microsoft.Build.Framework;

namespace Buildward.Logger.Tests;

/// <summary>The events by which VSTest reports to MSBuild's terminal logger, and so to ours.</summary>
internal static partial class VSTestEvents
{
    private const string Task = "VSTestTask2";

    /// <summary>
    /// Without the terminal logger, VSTest prints past every logger. These properties make its targets choose the task
    /// that raises events.
    /// </summary>
    public static IReadOnlyList<string> Switches =>
        ["-p:_MSBUILDTLENABLED=1", "-p:VsTestUseMSBuildOutput=true", "-p:MSBUILDENSURESTDOUTFORTASKPROCESSES=0"];

    /// <summary>
    /// The task has it the other way round: a line for each test is important, and what the runner prints, such as
    /// where the coverage went, is not.
    /// </summary>
    public static MessageImportance Importance(BuildMessageEventArgs message, LogScope? scope, XunitNarration? xunit) =>
        message switch
        {
            _ when scope?.Task == Task && xunit?.Repeats(message.Message ?? "") == true => MessageImportance.Normal,
            IExtendedBuildEventArgs { ExtendedType: "TLTESTPASSED" or "TLTESTSKIPPED" or "TLTESTFINISH" } =>
                MessageImportance.Normal,
            { Importance: MessageImportance.Low, SenderName: Task }
                when scope?.Task == Task && message.GetType() == typeof(BuildMessageEventArgs) =>
                MessageImportance.High,
            _ => message.Importance,
        };

    /// <summary>The totals of one test assembly; null for any other event.</summary>
    public static TestCounts? Counts(IExtendedBuildEventArgs raised)
    {
        int? Read(string key) =>
            raised.ExtendedMetadata!.TryGetValue(key, out var text)
            && int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                ? count
                : null;

        return
            raised is { ExtendedType: "TLTESTFINISH", ExtendedMetadata: not null }
            && (Read("passed"), Read("failed"), Read("skipped")) is ({ } passed, { } failed, { } skipped)
            ? new TestCounts(passed, failed, skipped)
            : null;
    }

    /// <summary>An error that is a test's failure in our form; any other as it is.</summary>
    public static LogEvent Reword(LogEvent error) =>
        error.Code == "TESTERROR" && Heading().Match(error.Message) is { Success: true } heading
            ? FailedTest.Describe(error, heading.Groups["name"].Value, error.Message[heading.Length..])
            : error;

    // "Totals (12ms): Error Message: ..." has no time for a test that took none.
    [GeneratedRegex(
        $@"\A(?<name>.+?)(?: {FailedTest.TimePattern}: (?:Error Message: )?|: Error Message: )",
        RegexOptions.Singleline
    )]
    private static partial Regex Heading();
}
