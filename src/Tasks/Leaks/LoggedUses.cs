using System.Text.RegularExpressions;
using Buildward.Protocol;
using Buildward.Tasks.Projects;

namespace Buildward.Tasks.Leaks;

/// <summary>Hides what can be hidden of the uses that targets make of secrets, and warns of the others.</summary>
internal sealed class LoggedUses(RunningProject project, ProjectState state, BuildLogs logs)
{
    /// <summary>Call it before the secrets become properties. Throws for a parameter that cannot be hidden.</summary>
    public IEnumerable<Message> Settle(List<Message> secrets)
    {
        var listed = secrets.SelectMany(secret => secret.All(Kind.Hide)).Select(hide => hide.Text(Field.Name)).ToList();
        var isOfSdk = UseFinder.SdkTest(project);
        foreach (var use in Uses([.. secrets.Select(secret => secret.Text(Field.Name))]))
        {
            var kind = use.Kind == SecretUse.Parameter ? Hide(use.Text(Field.Text), listed) : use.Kind;

            // Such a use is safe elsewhere, so its author has had no warning.
            if (kind == SecretUse.Parameter && !logs.IsMasked)
            {
                throw SecretGuard.Refusal(
                    use.Text(Field.Name),
                    HiddenParameter.WhyLogged(project, use.Text(Field.Text))
                );
            }

            // Nobody can mend a line of the SDK, so it is worth a word only in a build that does log it.
            if (isOfSdk(use.Text(Field.File)))
            {
                var isLogged = kind == SecretUse.Condition ? logs.HasMessages && !TryRestate(use) : logs.HasParameters;
                kind = isLogged && !logs.IsMasked ? kind : null;
            }

            if (kind is not null)
            {
                var name = use.Text(Field.Name);
                var declared = secrets.Find(secret => secret[Field.Name] == name)[Field.SetBy] ?? name;
                yield return LeakWarnings.At(
                    use,
                    LeakCodes.LoggedUse,
                    SecretUse.Explain(kind, name, declared, use.Text(Field.Text))
                );
            }
        }
    }

    private List<Message> Uses(List<string> names) =>
        KeptFindings.Of(project, state, $"uses {string.Join(";", names)} {logs.HasProperties}", () =>
            UseFinder.Find(project, new SecretMentions(names), withAllOfTheSdk: logs.HasProperties)
        );

    // What is left to warn of. To hide a parameter loads its task, so that is done only where it would be logged.
    private string? Hide(string name, List<string> listed)
    {
        if (!logs.HasParameters || listed.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return null;
        }

        var parameter = new HiddenParameter(name);
        project.SetProperty(parameter.Switch, "true");
        if (parameter.AssemblyFiles(project).Exists(MayBeRebuilt))
        {
            return HiddenParameter.WhatLogsScalars(project) is null ? null : SecretUse.Parameter;
        }

        try
        {
            if (!parameter.TrySilence(project))
            {
                return SecretUse.Parameter;
            }
        }
        catch (TaskFailedException)
        {
            // The task has no such parameter, which MSBuild will say better.
        }

        return parameter.IsOfTool && !name.StartsWith("Exec.", StringComparison.OrdinalIgnoreCase)
            ? SecretUse.ToolArgument
            : null;
    }

    // To load it now would run the last build's task. It is not loaded, so its first use will read the switch.
    private bool MayBeRebuilt(string file)
    {
        var isInstalled =
            UseFinder.SdkTest(project)(file)
            || (
                project.Property("NuGetPackageRoot") is { } packages
                && file.StartsWith(packages, StringComparison.OrdinalIgnoreCase)
            );
        var name = Path.GetFileNameWithoutExtension(file);
        return !isInstalled
            && !AppDomain
                .CurrentDomain.GetAssemblies()
                .Any(loaded => name.Equals(loaded.GetName().Name, StringComparison.OrdinalIgnoreCase));
    }

    // The SDK's deploying targets ask '$(Password)' == '', and MSBuild logs that expanded. The length answers the same,
    // also in other projects that share the target.
    private bool TryRestate(Message use)
    {
        var name = use.Text(Field.Name);
        var mentions = new SecretMentions([name]);
        var target = UseFinder
            .Each(Reflect.Property(project.Instance, "Targets"), "Values")
            .First(candidate => UseFinder.Text(candidate, "Name") == use[Field.Target]);
        var elements = UseFinder
            .Each(target, "Children")
            .Where(child => child.GetType().Name == "ProjectTaskInstance")
            .Prepend(target)
            .ToList();
        foreach (
            var element in elements.Where(element =>
                mentions.InCondition(UseFinder.Text(element, "Condition")) is not null
            )
        )
        {
            var restated = Regex.Replace(
                UseFinder.Text(element, "Condition"),
                $@"'\$\({name}\)'\s*([=!]=)\s*''",
                $"'$$({name}.Length)' $1 '0'",
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
            );
            element.GetType().GetField("_condition", Reflect.AnyInstance)?.SetValue(element, restated);
        }

        return elements.TrueForAll(element => mentions.InCondition(UseFinder.Text(element, "Condition")) is null);
    }
}
