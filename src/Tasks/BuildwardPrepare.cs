using Buildward.Protocol;
using Buildward.Tasks.Evaluation;
using Buildward.Tasks.Leaks;
using Buildward.Tasks.Projects;
using Microsoft.Build.Framework;

namespace Buildward.Tasks;

/// <summary>
/// Runs first in every project: validates the inputs, and arms the hooks that fetch secrets and run checks. Only for
/// the package's own targets.
/// </summary>
[MSBuildMultiThreadableTask]
public sealed class BuildwardPrepare : InputTask
{
    /// <summary>The number of <c>_BuildwardHookN</c> targets in the .targets file.</summary>
    private const int SlotCount = 16;

    private const string FixedHooks = ";Build;Publish;Pack;";

    // The last is how "dotnet user-secrets" finds the place where a missing value is to go.
    private static readonly string[] QueryPrefixes =
    [
        "Clean",
        "Get",
        "_Get",
        "Collect",
        "_Generate",
        "_Is",
        "_ExtractUserSecrets",
    ];

    /// <summary>Settings as <c>name=value</c>, named as the protocol's fields; empty ones are left out.</summary>
    [Required]
    public string[] Settings { get; set; } = [];

    /// <summary>Where the plan is kept between builds; empty for nowhere.</summary>
    public string? CacheFile { get; set; }

    /// <summary>The <c>BuildwardInput</c> items.</summary>
    public ITaskItem[] Inputs { get; set; } = [];

    /// <summary>The <c>BuildwardSecret</c> items.</summary>
    public ITaskItem[] Secrets { get; set; } = [];

    /// <summary>The <c>BuildwardCheck</c> items.</summary>
    public ITaskItem[] Checks { get; set; } = [];

    /// <summary>The fixed hooks that have work to do, such as <c>;Build;ScanPack;</c>.</summary>
    [Output]
    public string Hooks { get; private set; } = ";";

    // On Unix, MSBuild mends the backslash in "obj\Debug" only once obj exists.
    private string? CachePath =>
        string.IsNullOrEmpty(CacheFile) ? null : Path.Combine(ProjectDirectory, CacheFile!.Replace('\\', '/'));

    private protected override void Run()
    {
        NoteBuild();
        State.Context = DescribeProject();
        State.Cache = CachePath is null || Project is null ? null : new PlanCache(CachePath, State.Context);
        if ((State.Cache?.Load(Given) ?? Validate()) is not { } plan)
        {
            Hooks = FixedHooks;
            return;
        }

        LeakWatch.AtStart(plan, Project, State, BuildEngine).ForEach(Report);
        var isRestoring = State.Context.Is(Field.Restoring);
        if (Project is not null)
        {
            ReconcileEvaluation(Project, plan, isRestoring);
        }

        Apply(plan, isQuiet: isRestoring);
        foreach (var hook in plan.All(Kind.Hook))
        {
            Arm(hook);
        }

        if (plan.First(Kind.Withheld) is not null)
        {
            var needy = WithheldUses
                .Find(Project, Uses(), plan.All(Kind.Withheld))
                .Select(WithheldUses.TargetOf)
                .Distinct();
            needy.Except(State.Slots).ToList().ForEach(target => ArmSlot(target, new Message(Kind.Hook)));
        }

        Hooks += plan[Field.ScanAfter];
        if (Project is not null && Hooks.Contains(";Build;"))
        {
            LeadBuild(Project);
        }
    }

    // The hook stands before BeforeBuild, but a project can put steps of its own ahead of that.
    private static void LeadBuild(RunningProject project)
    {
        var steps = project.Property("BuildDependsOn")?.TrimStart(';', ' ', '\t', '\r', '\n');
        if (steps is not null && steps.Split(';')[0].Trim() != "BeforeBuild")
        {
            project.SetUnescaped("BuildDependsOn", $"_BuildwardBeforeBuild;{steps}");
        }
    }

    // Cleaning a project, or asking for its frameworks, must work while an input is missing. Its version is an input's.
    private bool IsQuery()
    {
        var targets = Project?.RequestedTargets.ToList() ?? [];
        return targets.Count > 0
            && targets.All(target =>
                target != "_GetProjectVersion" && QueryPrefixes.Any(prefix => IsNamed(target, prefix))
            );
    }

    private void ReconcileEvaluation(RunningProject project, Message plan, bool isRestoring)
    {
        var late = new LateValues(project, plan);
        var verdictFile = Path.ChangeExtension(CachePath, ".evaluation");
        var check = new EvaluationCheck(project, late, verdictFile);
        var handedFile = State.Context[Field.HandedFile];
        Message? error = null;
        if (isRestoring)
        {
            check.MendRestore(Uses);
        }
        else if (!IsDesignTime || handedFile is null)
        {
            error = check.Run(Uses, plan);
        }

        // The frameworks of one project share the file, so one of them writes it only to mend its own error.
        if (
            handedFile is not null
            && (error is not null || isRestoring || IsDesignTime || !project.IsGlobal("TargetFramework"))
        )
        {
            ScratchFile.WriteIfChanged(handedFile, plan.Text(Field.Handed));
        }

        if (error is not null && IsQuery() && !IsDesignTime)
        {
            State.HeldErrors.Add(error);
            Hooks = FixedHooks;
        }
        else if (error is not null)
        {
            Report(error);
        }

        if (
            !isRestoring
            && !IsDesignTime
            && late.Gone.Intersect(VersionProperties.Names).FirstOrDefault() is { } version
        )
        {
            throw new TaskFailedException(
                TaskCodes.EvaluatedOtherwise,
                $"The input that set $({version}) at the last restore has no value any more. Build again."
            );
        }

        late.Gone.Except(VersionProperties.Names).ToList().ForEach(name => project.SetProperty(name, ""));
    }

    private Message DescribeProject()
    {
        var context = new Message(Kind.Context) { [Field.Engine] = State.Context[Field.Engine] };
        foreach (var setting in Settings)
        {
            var equals = setting.IndexOf('=');
            context[setting.Substring(0, equals)] = equals + 1 < setting.Length ? setting.Substring(equals + 1) : null;
        }

        Declarations.Add(context, "inputs", Inputs);
        Declarations.Add(context, "secrets", Secrets);
        Declarations.Add(context, "checks", Checks);
        return context;
    }

    private Message? Validate()
    {
        if (Project is null)
        {
            var message =
                "This MSBuild does not let Buildward reach the project, so inputs see only -p: "
                + "properties, not those set in project files.";
            Report(TaskCodes.ProjectOutOfReach, message, isError: false);
        }

        var holdsErrors = State.Context.Is(Field.Restoring) || (IsQuery() && !IsDesignTime);
        var plan = Request(new Message(Kind.Validate), holdsErrors ? State.HeldErrors.Add : null);
        if (plan is not null)
        {
            State.Cache?.Save(plan);
        }

        return plan;
    }

    private static bool IsNamed(string target, string prefix) =>
        target.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    private void Arm(Message hook)
    {
        var target = hook.Text(Field.Name);
        if (FixedHooks.Contains($";{target};"))
        {
            Hooks += hook.Is(Field.HasSecrets) || !PlanCache.IsQuiet(hook) ? target + ";" : "";
        }
        else
        {
            ArmSlot(target, hook);
        }
    }

    // Each test runner has its own way in. With --no-build, Microsoft.Testing.Platform only asks how to run the app.
    private string[] TestTargets()
    {
        string[] always = ["Test", "VSTest", "_MTPBuild", "InvokeTestingPlatform"];
        var isTestApp = string.Equals(
            Property("IsTestingPlatformApplication"),
            "true",
            StringComparison.OrdinalIgnoreCase
        );
        return isTestApp ? [.. always, "ComputeRunArguments"] : always;
    }

    private void ArmSlot(string target, Message hook)
    {
        // One config serves many projects, so a target that this one lacks is only worth a word if it looks like a
        // typo.
        string[] names = target.Equals("Test", StringComparison.OrdinalIgnoreCase) ? TestTargets() : [target];
        if (Project is not null && !names.Any(Project.HasTarget))
        {
            if (hook.First(Kind.Diagnostic) is { } typo)
            {
                Report(typo);
            }

            return;
        }

        State.Slots.Add(target);
        if (State.Slots.Count > SlotCount)
        {
            throw new TaskFailedException(
                TaskCodes.TooManyTargets,
                $"'before' may name at most {SlotCount} targets besides Build, Publish and Pack."
            );
        }

        if (Project is null || !Project.TryRunBefore(names, $"_BuildwardHook{State.Slots.Count}"))
        {
            throw new TaskFailedException(
                TaskCodes.ProjectOutOfReach,
                $"This MSBuild does not let Buildward run before '{target}'. "
                    + "Call BuildwardGetSecrets or BuildwardRunChecks in it instead."
            );
        }
    }
}
