namespace Buildward.Tasks.Leaks;

/// <summary>What a target does with a secret. Each is a kind of message, so that a plan can keep it.</summary>
internal static class SecretUse
{
    /// <summary>A task's parameter, which can be hidden.</summary>
    public const string Parameter = "parameter";

    public const string Command = "command";
    public const string Variables = "variables";
    public const string Printed = "printed";
    public const string Copied = "copied";
    public const string Condition = "condition";

    /// <summary>A parameter that its task repeats in a message of its own, so that to hide it is of no use.</summary>
    public const string Reported = "reported";

    /// <summary>A new value for the secret's own property.</summary>
    public const string Replaced = "replaced";

    /// <summary>A target's inputs, outputs or result, or the properties of another project.</summary>
    public const string HandedOn = "handedOn";

    /// <summary>A parameter of a task that logs the command line that it runs.</summary>
    public const string ToolArgument = "toolArgument";

    /// <summary>The warning for a use that stays in the log.</summary>
    /// <param name="kind">One of these constants.</param>
    /// <param name="secret">The property that holds the secret.</param>
    /// <param name="declared">The secret's own name, which is another if the property is in its <c>sets</c>.</param>
    /// <param name="what">What it goes into.</param>
    public static string Explain(string kind, string secret, string declared, string what)
    {
        var exec = $"Use BuildwardExec with Secrets=\"{declared}\", which gives the command a variable of that name.";
        const string Masked = "or keep logs with 'buildward build --binlog' only.";
        return kind switch
        {
            Command => $"Exec prints its command, and so the secret '{secret}'. {exec}",
            Variables => $"MSBuild logs {what}, and so the secret '{secret}', with -bl or -v:detailed. {exec}",
            Printed => $"{what} prints the secret '{secret}'. Leave it out, or use BuildwardLog, which masks it.",
            Reported => $"The task repeats {what} in its own messages, and so the secret '{secret}'. Do this step in "
                + $"a script, by BuildwardExec with Secrets=\"{declared}\", or build only with 'buildward build'.",
            Copied => $"The secret '{secret}' is copied to {what}, which MSBuild logs with -bl or -v:diag. "
                + $"Use $({secret}) where it is needed, or list a property under its 'sets', {Masked}",
            Condition =>
                $"MSBuild logs this condition with the secret '{secret}' in it whenever it is false, with -bl or "
                    + "-v:detailed. "
                    + $"Test $({secret}.Length) or $({secret}.Equals('...')) instead.",
            Replaced => $"This sets $({secret}) anew, and MSBuild logs the secret as its previous value with -bl or "
                + "-v:detailed. Use another property.",
            HandedOn => $"The secret '{secret}' goes into {what}, which MSBuild logs with -bl or -v:diag. "
                + $"Leave it out, {Masked}",
            ToolArgument => $"The secret '{secret}' goes into {what}, a task that logs its command line. {exec} "
                + $"If the task masks it, list {what} under 'hide'.",
            _ => $"This MSBuild does not let Buildward hide {what}, so it logs the secret '{secret}'. "
                + $"Build without -bl and -v:diag, {Masked}",
        };
    }
}
