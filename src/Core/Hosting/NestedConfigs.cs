using Buildward.Config;
using Buildward.Diagnostics;
using Buildward.Platform;

namespace Buildward.Hosting;

/// <summary>Finds the configs that extend a config's root, apart from those that it is made of.</summary>
internal static class NestedConfigs
{
    public static List<BuildwardConfig> Beside(BuildwardConfig own, Surroundings surroundings)
    {
        var paths = own.Path is null
            ? []
            : ProjectFiles.Under(own.Directory, name => ConfigFile.Names.Contains(name.ToString()));
        return
        [
            .. paths
                .Except(own.Files)
                .Order(StringComparer.Ordinal)
                .Select(path => Load(path, surroundings))
                .OfType<BuildwardConfig>()
                .Where(config => config.Directory == own.Directory),
        ];
    }

    private static BuildwardConfig? Load(string path, Surroundings surroundings)
    {
        try
        {
            return BuildwardConfig.Load(path, surroundings, new DiagnosticBag());
        }
        catch (BuildwardException)
        {
            // No project under this config can be built.
            return null;
        }
    }
}
