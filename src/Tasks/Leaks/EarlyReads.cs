using Buildward.Protocol;
using Buildward.Tasks.Projects;

namespace Buildward.Tasks.Leaks;

/// <summary>
/// A secret's property takes the place of a variable with its name, but only once it is fetched. Until then,
/// <c>$(Name)</c> reads the variable, and MSBuild logs that.
/// </summary>
internal sealed class EarlyReads(RunningProject project, Message plan, string name)
{
    private static readonly string[] HookLists = ["BeforeTargets", "AfterTargets"];

    private readonly List<string> fetchedBefore =
    [
        .. plan.All(Kind.Hook)
            .Where(hook => hook.All(Kind.Name).Exists(property => Same(property.Text(Field.Name), name)))
            .Select(hook => hook.Text(Field.Name)),
    ];

    /// <summary>
    /// The first use of the name in a target that is sure to read the variable; null if there is none.
    /// </summary>
    public Message? First()
    {
        var isSetAtOnce =
            fetchedBefore.Contains("Build")
            || plan.All(Kind.SecretProperty).Exists(input => Same(input.Text(Field.Name), name));
        var mentions = new SecretMentions([name]) { CountsQuietOnes = true };
        var uses = isSetAtOnce ? [] : UseFinder.Find(project, mentions, withAllOfTheSdk: false);
        if (uses.Count == 0 || !IsSecret())
        {
            return uses.FirstOrDefault();
        }

        var targets = project.TargetsWhere(project.IsUsersFile);
        return targets.Exists(FetchesByHand)
            ? null
            : uses.Find(use => fetchedBefore.Count == 0 || IsPartOfBuild(use, targets));
    }

    private static bool Same(string one, string? other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private static bool FetchesByHand(object target) =>
        UseFinder.Each(target, "Children").Any(task => Same(nameof(BuildwardGetSecrets), UseFinder.Text(task, "Name")));

    private bool IsSecret() =>
        plan.All(Kind.Variable).Exists(secret => secret.Is(Field.IsExact) && Same(name, secret[Field.Name]));

    // Build comes before Publish, Pack and Test. The order of other targets is not known beforehand.
    private bool IsPartOfBuild(Message use, List<object> targets) =>
        fetchedBefore.TrueForAll(target => target is "Publish" or "Pack" or "Test")
        && targets
            .Where(target => UseFinder.Text(target, "Name") == use[Field.Target])
            .SelectMany(target => HookLists.SelectMany(list => UseFinder.Text(target, list).Split(';')))
            .Any(place =>
                place.Trim()
                    is "BeforeBuild"
                        or "CoreCompile"
                        or "AfterBuild"
                        or "Build"
                        or "PreBuildEvent"
                        or "PostBuildEvent"
            );
}
