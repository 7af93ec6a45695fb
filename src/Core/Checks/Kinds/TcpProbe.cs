using Buildward.Checks.Templates;
using Buildward.Config;

namespace Buildward.Checks.Kinds;

/// <summary>A port that must accept a connection.</summary>
internal sealed class TcpProbe(Func<Lookup, Endpoint> endpoint) : Probe
{
    public static CheckKind Kind { get; } =
        new(new("tcp", Shape.Text, "Connects to this host:port."), reader => new TcpProbe(Endpoint.Read(reader, "tcp", defaultPort: null)));

    public override async Task<Verdict> RunAsync(ProbeContext context, Lookup values, CancellationToken cancellation)
    {
        using var socket = await endpoint(values).ConnectAsync(cancellation).ConfigureAwait(false);
        return Verdict.Pass("connected");
    }
}
