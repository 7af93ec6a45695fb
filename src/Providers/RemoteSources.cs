using Buildward.Secrets;
using Buildward.Secrets.Sources;

namespace Buildward.Providers;

/// <summary>The source of each remote scheme. Each is made in a function of its own, so that no SDK loads before its scheme is used.</summary>
internal static class RemoteSources
{
    private static readonly Dictionary<string, Func<SourceContext, SecretSource>> Table = new(StringComparer.Ordinal);

    public static SecretSource Create(string scheme, SourceContext context) =>
        Table.GetValueOrDefault(scheme)?.Invoke(context) ?? throw SecretCodes.BadReference.Fatal($"{scheme}: references are not available here.");
}
