using Buildward.Platform;
using Buildward.Providers.Aws;
using Buildward.Providers.Azure;
using Buildward.Providers.HashiCorp;
using Buildward.Secrets.Sources;

namespace Buildward.Providers;

/// <summary>The source of each remote scheme. Each is made in a function of its own, so that no SDK loads before its scheme is used.</summary>
internal static class RemoteSources
{
    private static readonly Dictionary<string, Func<SourceContext, SecretSource>> Table = new(StringComparer.Ordinal)
    {
        ["hashicorp"] = context => new HashiCorpSource(context),
        ["azure"] = context => new AzureSource(context),
        ["aws"] = context => new AwsSource(context),
    };

    public static SecretSource Create(string scheme, SourceContext context)
    {
        // The SDKs start programs of their own, such as "az" and a credential_process. Buildward itself reads these from its copy.
        foreach (var name in ChildProcess.VaultVariables)
        {
            Environment.SetEnvironmentVariable(name, null);
        }

        return Table[scheme](context);
    }
}
