using System.Collections;
using Buildward.Protocol;
using Buildward.Tasks.Projects;

namespace Buildward.Tasks.Leaks;

/// <summary>
/// Reads the targets that a project really has, after all imports and overrides, for the uses of some properties that
/// MSBuild would log. The members that it reads are public, but of an assembly that tasks cannot reference.
/// </summary>
internal sealed class UseFinder(SecretMentions mentions)
{
    private static readonly string[] Printers = ["Message", "Warning", "Error"];
    private static readonly string[] TargetLists = ["Inputs", "Outputs", "Returns"];

    // MSBuild's own tasks whose output is their input, or part of it.
    private static readonly string[] Copiers =
    [
        "CreateProperty",
        "CreateItem",
        "CombinePath",
        "ConvertToAbsolutePath",
        "FormatUrl",
        "RemoveDuplicates",
    ];

    // MSBuild's own tasks that say what they do, and with what: 'Replaced "key" with "VALUE"'.
    private static readonly string[] Reporters =
    [
        "XmlPoke",
        "XmlPeek",
        "DownloadFile",
        "CallTarget",
        "Copy",
        "Move",
        "Delete",
        "Touch",
        "MakeDir",
        "RemoveDir",
        "Unzip",
        "ZipDirectory",
    ];

    private readonly List<Message> uses = [];
    private string target = "";

    /// <summary>
    /// Each use, with the secret as its name and what it goes into as its text. Of the SDK's many targets, only those
    /// that deploy take credentials; <paramref name="withAllOfTheSdk"/> reads the rest too.
    /// </summary>
    public static List<Message> Find(RunningProject project, SecretMentions mentions, bool withAllOfTheSdk)
    {
        var finder = new UseFinder(mentions);
        var isOfSdk = SdkTest(project);
        project
            .TargetsWhere(file => withAllOfTheSdk || !isOfSdk(file) || file.Contains("Microsoft.NET.Sdk.Publish"))
            .ForEach(finder.ReadTarget);
        return finder.uses;
    }

    /// <summary>Tells whether a file is part of MSBuild or the .NET SDK, which the user cannot edit.</summary>
    public static Func<string, bool> SdkTest(RunningProject project)
    {
        var sdks = project.Property("NetCoreRoot") is { } root ? Path.Combine(root, "sdk") : null;
        string[] folders = [.. new[] { project.Property("MSBuildToolsPath"), sdks }.OfType<string>()];
        return file =>
            Array.Exists(folders, folder =>
                file.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.OrdinalIgnoreCase)
            );
    }

    public static IEnumerable<object> Each(object? owner, string name) =>
        (Reflect.Property(owner, name) as IEnumerable)?.Cast<object>() ?? [];

    public static string Text(object owner, string name) => Reflect.Property(owner, name) as string ?? "";

    private static bool IsOneOf(string name, params string[] names) =>
        names.Contains(name, StringComparer.OrdinalIgnoreCase);

    private static string KindOf(string task, string parameter, IDictionary<string, string> all)
    {
        var isEchoOff = all.Any(other => IsOneOf(other.Key, "EchoOff") && IsOneOf(other.Value.Trim(), "true"));
        if (IsOneOf(task, "Exec") && IsOneOf(parameter, "Command") && !isEchoOff)
        {
            return SecretUse.Command;
        }

        if (IsOneOf(parameter, "EnvironmentVariables") && !IsOneOf(task, "BuildwardExec"))
        {
            return SecretUse.Variables;
        }

        if (IsOneOf(task, Printers))
        {
            return SecretUse.Printed;
        }

        if (IsOneOf(task, Copiers))
        {
            return SecretUse.Copied;
        }

        if (IsOneOf(task, Reporters))
        {
            return SecretUse.Reported;
        }

        return IsOneOf(task, "MSBuild") ? SecretUse.HandedOn : SecretUse.Parameter;
    }

    private void ReadTarget(object element)
    {
        target = Text(element, "Name");
        ReadCondition(element);
        foreach (var list in TargetLists)
        {
            Add(
                SecretUse.HandedOn,
                mentions.In(Text(element, list)),
                $"the {list} of a target",
                element,
                list + "Location"
            );
        }

        foreach (var child in Each(element, "Children"))
        {
            if (Reflect.Property(child, "Parameters") is IDictionary<string, string> parameters)
            {
                ReadTask(child, parameters);
            }

            // The conditions of groups, and of what is in them, are not logged.
            foreach (var property in Each(child, "Properties"))
            {
                Add(
                    SecretUse.Copied,
                    mentions.In(Text(property, "Value")),
                    $"the property {Text(property, "Name")}",
                    property
                );
                ReadAssignment(Text(property, "Name"), property, child);
            }

            foreach (var item in Each(child, "Items"))
            {
                var texts = Each(item, "Metadata")
                    .Select(metadata => Text(metadata, "Value"))
                    .Prepend(Text(item, "Include"));
                Add(SecretUse.Copied, mentions.In(string.Join(";", texts)), $"the item {Text(item, "ItemType")}", item);
            }
        }
    }

    private void ReadTask(object element, IDictionary<string, string> parameters)
    {
        ReadCondition(element);
        var name = Text(element, "Name");
        var task = name.Substring(name.LastIndexOf('.') + 1);
        foreach (var output in Each(element, "Outputs"))
        {
            ReadAssignment(Text(output, "PropertyName"), output, element);
        }

        foreach (var parameter in parameters)
        {
            if (mentions.In(parameter.Value) is { } secret)
            {
                // A parameter that is read back as an output gets into a property, which is logged all the same.
                var isReadBack = Each(element, "Outputs")
                    .Any(output => IsOneOf(Text(output, "TaskParameter"), parameter.Key));
                var kind = isReadBack ? SecretUse.Copied : KindOf(task, parameter.Key, parameters);
                Add(kind, secret, $"{name}.{parameter.Key}", element);
            }
        }
    }

    // A default, under a condition that asks for the property, replaces no secret.
    private void ReadAssignment(string name, object element, object parent)
    {
        var secret = mentions.Named(name);
        var conditions = Text(element, "Condition") + Text(parent, "Condition");
        var isDefault =
            secret is not null && conditions.IndexOf($"$({secret}", StringComparison.OrdinalIgnoreCase) >= 0;
        Add(SecretUse.Replaced, isDefault ? null : secret, "", element);
    }

    private void ReadCondition(object element) =>
        Add(SecretUse.Condition, mentions.InCondition(Text(element, "Condition")), "", element, "ConditionLocation");

    private void Add(string kind, string? secret, string what, object element, string locationName = "Location")
    {
        if (secret is not null)
        {
            var location = Reflect.Property(element, locationName);
            uses.Add(
                Message
                    .Pair(kind, secret)
                    .With(Field.Text, what)
                    .With(Field.Target, target)
                    .With(Field.File, Reflect.Property(location, "File") as string)
                    .With(Field.Line, Reflect.Property(location, "Line") as int? ?? 0)
                    .With(Field.Column, Reflect.Property(location, "Column") as int? ?? 0)
            );
        }
    }
}
