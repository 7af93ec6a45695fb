using System.Collections;
using Buildward.Protocol;
using Buildward.Tasks.Projects;

namespace Buildward.Tasks.Leaks;

/// <summary>
/// Finds the credentials that MSBuild logs before any task can step in: in environment variables, and in properties
/// that the command line or a project file set.
/// </summary>
internal sealed class LoggedValues(RunningProject? project, ProjectState state, BuildLogs logs)
{
    private const string Remedy =
        "or use 'buildward build', which masks it. If this log is shared, replace the credential.";

    // A shorter value is in some property by chance.
    private const int ShortestValue = 8;

    private static readonly string[] AlwaysLogged = ["MSBUILD", "COMPLUS_", "DOTNET_"];

    /// <summary>Call it before the plan's properties are set.</summary>
    public List<Message> InVariables(Message plan)
    {
        var whyAll = logs.WhyAllVariables;
        if ((whyAll is null && !logs.HasMessages) || logs.IsMasked)
        {
            return [];
        }

        var credentials = plan.All(Kind.Variable);
        var present = Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Select(entry => Message.Pair(Kind.Variable, (string)entry.Key, (string?)entry.Value))
            .Where(variable =>
                variable.Text(Field.Value).Length > 0 && credentials.Exists(credential => Names(credential, variable))
            )
            .OrderBy(variable => variable[Field.Name], StringComparer.Ordinal)
            .ToList();
        if (whyAll is not null && present.Count > 0)
        {
            var names = string.Join(", ", present.Select(variable => variable[Field.Name]));
            return
            [
                Warn($"{whyAll} has MSBuild log every environment variable, and so {names}. Remove that, {Remedy}"),
            ];
        }

        return [.. present.Select(variable => Explain(variable, plan)).OfType<Message>()];
    }

    /// <summary>Call it before the secrets become properties.</summary>
    public IEnumerable<Message> InProperties(List<Message> secrets) =>
        logs.IsMasked ? [] : secrets.Select(secret => InProperty(secret.Text(Field.Value))).OfType<Message>();

    private static bool IsSame(Message one, Message other) =>
        one.Text(Field.Name).Equals(other[Field.Name], StringComparison.OrdinalIgnoreCase);

    private static bool Names(Message credential, Message variable) =>
        credential.Is(Field.IsExact) ? credential[Field.Name] == variable[Field.Name] : IsSame(credential, variable);

    private Message? Explain(Message variable, Message plan)
    {
        var name = variable.Text(Field.Name);
        var prefix = AlwaysLogged.FirstOrDefault(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        if (prefix is not null && logs.HasProperties)
        {
            return Warn(
                $"MSBuild logs every variable whose name starts with {prefix}, and so the credential in {name}. "
                    + $"Build without -bl and -v:diag, {Remedy}"
            );
        }

        var text =
            $"The project reads or replaces $({name}), so MSBuild logs the credential in that variable. "
            + $"Use the property of a secret in a target, {Remedy}";
        var wasRead = Properties()
            .Any(property =>
                name.Equals(UseFinder.Text(property, "Name"), StringComparison.OrdinalIgnoreCase)
                && Reflect.Field(property, "_loggedEnvProperty") is true
            );
        var wasReplaced = project?.Property(name) is { } value && value != variable[Field.Value];
        if (wasRead || wasReplaced)
        {
            return Warn(text);
        }

        if (InProperty(variable.Text(Field.Value)) is { } held)
        {
            return held;
        }

        var use = project is null ? null : new EarlyReads(project, plan, name).First();
        return use is null ? null : LeakWarnings.At(use, LeakCodes.LoggedVariable, text);
    }

    private Message? InProperty(string value)
    {
        if (!logs.HasProperties || value.Length < ShortestValue)
        {
            return null;
        }

        var holder = Properties()
            .Select(property => UseFinder.Text(property, "Name"))
            .FirstOrDefault(name =>
                state.Given(name, project!.Property(name))?.Contains(value) == true && !IsOnlyVariable(name)
            );
        return holder is null
            ? null
            : LeakWarnings.At(
                Place(),
                LeakCodes.LoggedProperty,
                $"The property {holder} holds a secret that Buildward did not put there, so it is in this build's log. "
                    + "Do not set it with -p: or in a project file. If this log is shared, replace the secret."
            );
    }

    // Under -graph a project is sent to its node, and on the way its variables come to look like other properties.
    private bool IsOnlyVariable(string name) =>
        !project!.IsGlobal(name) && Environment.GetEnvironmentVariable(name) == project.Property(name);

    private IEnumerable<object> Properties() => UseFinder.Each(project?.Instance, "Properties");

    private Message Place() => new Message(Kind.Diagnostic).With(Field.File, state.Context[Field.Project]);

    private Message Warn(string text) => LeakWarnings.At(Place(), LeakCodes.LoggedVariable, text);
}
