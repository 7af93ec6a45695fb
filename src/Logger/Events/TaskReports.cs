using Microsoft.Build.Framework;

namespace Buildward.Logger.Events;

/// <summary>The events by which Buildward's tasks tell the logger of inputs and checks, for the CI summary.</summary>
internal static class TaskReports
{
    /// <summary>Its metadata maps the name of each input to its value, or to the mask.</summary>
    public const string Inputs = "Buildward.Inputs";

    /// <summary>Its metadata is Check, Instance, Status, DurationMs and Message.</summary>
    public const string Check = "Buildward.Check";

    /// <summary>Whether it was one of these.</summary>
    public static bool Note(IExtendedBuildEventArgs raised, BuildState state)
    {
        if (raised is not { ExtendedType: Inputs or Check, ExtendedMetadata: { } metadata })
        {
            return false;
        }

        if (raised.ExtendedType == Check)
        {
            NoteCheck(key => metadata.TryGetValue(key, out var value) ? value ?? "" : "", state);
            return true;
        }

        foreach (var (name, value) in metadata)
        {
            state.Inputs[(name, value ?? "")] = true;
        }

        return true;
    }

    // One project runs a check, and the others then skip it.
    private static void NoteCheck(Func<string, string> read, BuildState state)
    {
        var key = (read("Check"), read("Instance"));
        var hasTime = double.TryParse(read("DurationMs"), NumberStyles.Float, CultureInfo.InvariantCulture, out var milliseconds);
        if (read("Status") != "skipped" || !state.Checks.ContainsKey(key))
        {
            state.Checks[key] = new CheckOutcome(read("Status"), hasTime ? TimeSpan.FromMilliseconds(milliseconds) : null, read("Message"));
        }
    }
}
