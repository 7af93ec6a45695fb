namespace Buildward.Platform;

/// <summary>What a piece of work read: while none of it changes, the work would give the same result.</summary>
internal sealed class Footprint
{
    private readonly Lock gate = new();

    public HashSet<string> Variables { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Paths of which it mattered whether they are a file, a folder or absent.</summary>
    public HashSet<string> Probes { get; } = new(StringComparer.Ordinal);

    /// <summary>The bytes of each file as they were when it was read.</summary>
    public Dictionary<string, byte[]> Files { get; } = new(StringComparer.Ordinal);

    public void NoteVariable(string name)
    {
        lock (gate)
        {
            Variables.Add(name);
        }
    }

    public void NoteProbe(string path)
    {
        lock (gate)
        {
            Probes.Add(path);
        }
    }

    public void NoteFile(string path, byte[] content)
    {
        lock (gate)
        {
            Files[path] = content;
        }
    }
}
