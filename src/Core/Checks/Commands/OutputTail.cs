using System.Text;

namespace Buildward.Checks.Commands;

/// <summary>Reads a child's stream of any length: keeps its end, and notes which of the wanted texts went by.</summary>
internal sealed class OutputTail(IReadOnlyList<string> wanted)
{
    private readonly int kept = Math.Max(128 << 10, wanted.Select(text => text.Length).DefaultIfEmpty().Max());
    private readonly StringBuilder tail = new();
    private readonly HashSet<string> seen = [];

    public string Text
    {
        get
        {
            lock (tail)
            {
                return tail.ToString();
            }
        }
    }

    public bool Saw(string text)
    {
        lock (tail)
        {
            return seen.Contains(text) || tail.ToString().Contains(text, StringComparison.Ordinal);
        }
    }

    /// <summary>Ends at the end of the stream, or quietly when cancelled.</summary>
    public async Task ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var decoder = Encoding.UTF8.GetDecoder();
        var bytes = new byte[8192];
        var chars = new char[bytes.Length + 4];
        try
        {
            while (await stream.ReadAsync(bytes, cancellation).ConfigureAwait(false) is > 0 and var count)
            {
                Append(chars.AsSpan(0, decoder.GetChars(bytes.AsSpan(0, count), chars, flush: false)));
            }
        }
        catch (Exception error) when (error is OperationCanceledException or IOException or ObjectDisposedException)
        {
            // A background child still holds the pipe, and what it writes is no longer of interest.
        }
    }

    private void Append(ReadOnlySpan<char> text)
    {
        lock (tail)
        {
            if (tail.Append(text).Length > 2 * kept)
            {
                seen.UnionWith([.. wanted.Where(Saw)]);
                tail.Remove(0, tail.Length - kept);
            }
        }
    }
}
