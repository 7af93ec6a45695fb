using Buildward.Diagnostics;
using Buildward.Tool.Commands;

namespace Buildward.Tool.Output;

/// <summary>The tool's own messages: masked, on standard error, from any thread.</summary>
internal sealed class ToolLog(CommandContext context) : IDisposable
{
    private readonly TextWriter writer = TextWriter.Synchronized(new StreamWriter(context.Streams.Error, leaveOpen: true) { AutoFlush = true });

    public void Info(string message) => writer.WriteLine(context.KnownSecrets.Mask(message));

    public void Success(string message) => Info(message);

    public void Write(Diagnostic diagnostic) => Info(diagnostic.ToString());

    public void Dispose() => writer.Dispose();
}
