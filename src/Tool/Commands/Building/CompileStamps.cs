using Buildward.Logger.Baselines;

namespace Buildward.Tool.Commands.Building;

/// <summary>
/// A project that is up to date repeats no warning, so one that an IDE has just compiled would pass unjudged. Under a
/// baseline the compiler has one more output: a stamp beside the assembly, written once its warnings have passed.
/// </summary>
internal sealed class CompileStamps(IEnumerable<BaselineEntry> accepted)
{
    private const string Mark = ".baseline-";

    // A project may have passed with fewer warnings than were accepted, so only an update's own stamp counts for the
    // next.
    private const string Exact = "-exact";

    // What passed one baseline may not pass another.
    private readonly string ending = Mark + BaselineFile.Digest(accepted);

    /// <summary>
    /// The compilers' targets all list this property among their outputs, and expand the items in it.
    /// </summary>
    public string Switch(bool updates) =>
        $"-p:NonExistentFile=@(IntermediateAssembly->'%(Identity){ending}{(updates ? Exact : "")}')";

    /// <summary>Has the assembly compiled again in the next build with a baseline, unless it has passed.</summary>
    /// <param name="assembly">The compiler's output.</param>
    /// <param name="hasPassed">Whether its project has no new warning.</param>
    /// <param name="isExact">Whether the baseline has just been written from its warnings.</param>
    public void Settle(string assembly, bool hasPassed, bool isExact)
    {
        if (!File.Exists(assembly))
        {
            return;
        }

        var stamps = Directory.GetFiles(Path.GetDirectoryName(assembly)!, $"{Path.GetFileName(assembly)}{Mark}*");
        Array.ForEach(stamps, File.Delete);
        string[] endings =
            !hasPassed ? []
            : isExact ? [ending, ending + Exact]
            : [ending];
        foreach (var stamp in endings.Select(text => assembly + text))
        {
            // With the assembly's own time, it does not cover a file that was edited during the build.
            File.WriteAllBytes(stamp, []);
            File.SetLastWriteTimeUtc(stamp, File.GetLastWriteTimeUtc(assembly));
        }
    }
}
