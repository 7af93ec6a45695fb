using System.Runtime.InteropServices;
using Buildward.Diagnostics;
using Buildward.Hosting;
using Buildward.Platform;

namespace Buildward.Tool.Commands.Feeds;

/// <summary>
/// The script by which NuGet finds Buildward: it runs any program on PATH whose name starts with <c>nuget-plugin-</c>.
/// </summary>
internal static class ProviderScript
{
    // While one of these is set, NuGet looks nowhere else.
    private static readonly string[] Overrides = ["NUGET_NETCORE_PLUGIN_PATHS", "NUGET_PLUGIN_PATHS"];

    /// <summary>
    /// Writes it and gives its path. <paramref name="options"/> are for <c>feeds provide</c>, and hold no secret.
    /// </summary>
    public static string Write(string folder, IReadOnlyList<string> options)
    {
        string[] command = [.. ThisTool(), "feeds", "provide", .. options, "--"];
        var path = Path.Combine(
            folder,
            OperatingSystem.IsWindows() ? "nuget-plugin-buildward.bat" : "nuget-plugin-buildward"
        );
        if (OperatingSystem.IsWindows())
        {
            // The code page is set first, since the paths may hold any letter. chcp would swallow NuGet's first
            // message.
            AtomicFile.WriteText(
                path,
                $"@chcp 65001 <nul >nul\r\n@{string.Join(' ', command.Select(ForBatch))} %*\r\n"
            );
        }
        else
        {
            AtomicFile.WriteText(path, $"#!/bin/sh\nexec {string.Join(' ', command.Select(ForShell))} \"$@\"\n");
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }

        return path;
    }

    /// <summary>
    /// Gives one child a provider of its own, ahead of an installed one, for the config and the inputs of this command.
    /// </summary>
    public static void OfferTo(
        IDictionary<string, string> variables,
        PrivateFolder folder,
        Session session,
        IReadOnlyDictionary<string, string> given
    )
    {
        var plain = session.Config.Inputs.Declarations.Where(input => !input.IsSecret && given.ContainsKey(input.Name));
        var script = Write(
            folder.FullPath,
            [
                "--config",
                session.Config.Path!,
                .. plain.SelectMany(input => (string[])["--set", $"{input.Name}={given[input.Name]}"]),
            ]
        );
        if (Array.Find(Overrides, name => !string.IsNullOrEmpty(session.Surroundings.Variable(name))) is { } listing)
        {
            var others = session.Surroundings.Variable(listing);
            variables[listing] = $"{script}{Separator(others)}{others}";
        }
        else
        {
            variables["PATH"] = $"{folder.FullPath}{Path.PathSeparator}{session.Surroundings.Variable("PATH")}";
        }
    }

    /// <summary>Null when NuGet will find the script.</summary>
    public static string? WhyNotFound(string script, Surroundings surroundings)
    {
        var folder = Path.GetDirectoryName(script)!;
        if (Array.Find(Overrides, name => !string.IsNullOrEmpty(surroundings.Variable(name))) is { } listing)
        {
            return surroundings.Variable(listing)!.Contains(folder, StringComparison.Ordinal)
                ? null
                : $"NuGet uses only the providers in {listing}. Add {script} to it.";
        }

        var folders = (surroundings.Variable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );
        var isOnPath = folders.Any(entry => Links.AreSame(surroundings.FullPath(entry.Trim('"')), folder));
        return isOnPath
            ? null
            : $"NuGet looks for providers on PATH, and {folder} is not on it. "
                + "Add it, or name another folder with --dir.";
    }

    private static char Separator(string? paths) => paths?.Contains(';') == true ? ';' : Path.PathSeparator;

    // A global tool's own command keeps its path through updates; the assembly behind it does not.
    private static string[] ThisTool()
    {
        var assembly = typeof(ProviderScript).Assembly.Location;
        var store = assembly.IndexOf(
            $"{Path.DirectorySeparatorChar}.store{Path.DirectorySeparatorChar}",
            StringComparison.Ordinal
        );
        string[] shims =
            store < 0
                ? []
                : [.. ((string[])["buildward", "buildward.exe"]).Select(name => Path.Combine(assembly[..store], name))];
        var dotnet = Path.GetFullPath(
            Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "../../..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );
        return Array.Find(shims, File.Exists) is { } shim ? [shim] : [dotnet, "exec", assembly];
    }

    private static string ForShell(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private static string ForBatch(string word)
    {
        if (word.AsSpan().ContainsAny("\"\r\n"))
        {
            throw GeneralCodes.Usage.Fatal(
                "With 'feeds', a value of --set cannot hold a quote or a line break on Windows. Give it as a variable."
            );
        }

        // Backslashes at the end are doubled, or the last would escape the closing quote.
        var trailing = word[word.TrimEnd('\\').Length..];
        return $"\"{word.Replace("%", "%%", StringComparison.Ordinal)}{trailing}\"";
    }
}
