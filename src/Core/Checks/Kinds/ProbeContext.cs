using Buildward.Checks.Http;
using Buildward.Platform;

namespace Buildward.Checks.Kinds;

/// <summary>What the probes of one command share. <paramref name="configDirectory"/> tells children whose checks they run inside.</summary>
internal sealed class ProbeContext(Surroundings surroundings, string configDirectory) : IDisposable
{
    private readonly Dictionary<string, WebSender> senders = [];

    public Surroundings Surroundings { get; } = surroundings;

    public string ConfigDirectory { get; } = configDirectory;

    /// <summary>A pool of connections that trusts the system's authorities, or else those in <paramref name="caFile"/>.</summary>
    public WebSender Web(string? caFile = null)
    {
        lock (senders)
        {
            return senders.TryGetValue(caFile ?? "", out var sender) ? sender : senders[caFile ?? ""] = new WebSender(caFile);
        }
    }

    public void Dispose()
    {
        foreach (var sender in senders.Values)
        {
            sender.Dispose();
        }
    }
}
