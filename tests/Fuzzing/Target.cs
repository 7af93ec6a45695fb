using System.Text;

namespace Buildward.Fuzzing;

/// <summary>
/// A parser to fuzz. <paramref name="Run"/> may throw a coded error; any other exception is a fault. It returns a short
/// description of what happened, and an input that gives a new one is kept for further mutation.
/// </summary>
internal sealed record Target(string Name, IReadOnlyList<byte[]> Seeds, Func<byte[], string> Run)
{
    public static Target OfText(string name, IEnumerable<string> seeds, Func<string, string> run) =>
        new(name, [.. seeds.Select(Encoding.UTF8.GetBytes)], bytes => run(Encoding.UTF8.GetString(bytes)));
}
