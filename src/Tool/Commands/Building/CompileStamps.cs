using Buildward.Logger.Baselines;

namespace Buildward.Tool.Commands.Building;

/// <summary>
/// A project that is up to date repeats no warning, so one that an IDE has just compiled would pass unjudged. Under a
/// baseline the compiler has one more output: a stamp beside the assembly, written once its warnings have passed.
/// </summary>
internal sealed class CompileStamps(IEnumerable<BaselineEntry> accepted)
{
    private const string Mark = ".baseline-";

    // What passed one baseline may not pass another.
    private readonly string ending = Mark + BaselineFile.Digest(accepted);

    /// <summary>The compilers' targets all list this property among their outputs, and expand the items in it.</summary>
    public string Switch => $"-p:NonExistentFile=@(IntermediateAssembly->'%(Identity){ending}')";

    /// <summary>Has the assembly compiled again in the next build with a baseline, unless it has passed.</summary>
    public void Settle(string assembly, bool hasPassed)
    {
        if (!File.Exists(assembly))
        {
            return;
        }

        var stamps = Directory.GetFiles(Path.GetDirectoryName(assembly)!, $"{Path.GetFileName(assembly)}{Mark}*");
        Array.ForEach(stamps, File.Delete);
        if (hasPassed)
        {
            // With the assembly's own time, it does not cover a file that was edited during the build.
            File.WriteAllBytes(assembly + ending, []);
            File.SetLastWriteTimeUtc(assembly + ending, File.GetLastWriteTimeUtc(assembly));
        }
    }
}
