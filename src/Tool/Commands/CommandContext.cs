using Buildward.Config;
using Buildward.Diagnostics;
using Buildward.Hosting;
using Buildward.Inputs;
using Buildward.Masking;
using Buildward.Platform;
using Buildward.Secrets;
using Buildward.Secrets.Lending;
using Buildward.Secrets.Sources;
using Buildward.Terminal;
using Buildward.Text;
using Buildward.Tool.Commands.Output;
using Buildward.Tool.Prompts;
using Buildward.Vault;

namespace Buildward.Tool.Commands;

/// <summary>What a command works with. Each part is made when it is first used.</summary>
internal sealed class CommandContext(Surroundings surroundings, StandardStreams streams) : IDisposable
{
    private readonly Logins logins = new();
    private Interruption? interruption;
    private StreamWriter? output;
    private ToolLog? log;

    public Surroundings Surroundings { get; } = surroundings;

    public StandardStreams Streams { get; } = streams;

    /// <summary>Null until the arguments are parsed.</summary>
    public CommonOptions? Options { get; set; }

    /// <summary>Every secret that this command has seen.</summary>
    public SecretSet KnownSecrets { get; } = new();

    /// <summary>Shown when the command ends, or before its errors.</summary>
    public DiagnosticBag Warnings { get; } = new();

    /// <summary>
    /// Standard output, for results only. Buffered, and not masked: <c>vault get</c> writes here too.
    /// </summary>
    public TextWriter Out => output ??= OpenOutput();

    /// <summary>Standard error, masked, for all that is not a result.</summary>
    public ToolLog Log => log ??= new ToolLog(this);

    /// <summary>The named or nearest config; an empty one when there is none.</summary>
    public BuildwardConfig Config => LoadedConfig ??= BuildwardConfig.Load(Options?.ConfigPath, Surroundings, Warnings);

    /// <summary>Null until <see cref="Config"/> has been read without errors.</summary>
    public BuildwardConfig? LoadedConfig { get; private set; }

    /// <summary>The inputs and secrets of <see cref="Config"/>.</summary>
    public Session Session => field ??= NewSession(Config);

    /// <summary>Shared by every session of this command, so that it derives each key once.</summary>
    public VaultKeyCache VaultKeys => field ??= new();

    public bool WasInterrupted => interruption?.Token.IsCancellationRequested == true;

    /// <summary>Fires on the first SIGINT or SIGTERM, which from now on no longer ends the process.</summary>
    public CancellationToken WatchForInterruption() => (interruption ??= new Interruption(Surroundings.Clock)).Token;

    /// <summary>A session of its own, for a config that was read again or for another vault.</summary>
    public Session NewSession(
        BuildwardConfig config,
        string? vaultDirectory = null,
        Surroundings? surroundings = null,
        string? project = null
    )
    {
        var options = new SecretOptions
        {
            PasswordPrompt = HiddenPrompt.ForVault(Streams),
            VaultDirectory = vaultDirectory,
            KeyCache = VaultKeys,
            Lender = Lender.Outer(Surroundings),
            Logins = logins,
            HasTerminal = Streams.InputIsTerminal && Streams.ErrorIsTerminal,
        };
        var request = new InputRequest(Options?.Assignments() ?? new Dictionary<string, string>());
        return new Session(config, surroundings ?? Surroundings, request, options, KnownSecrets, Warnings)
        {
            Project = project,
        };
    }

    /// <summary>In the folder of one project, a session with only the inputs and secrets that are for it.</summary>
    public Session ProjectSession()
    {
        var projects = Directory
            .EnumerateFiles(Surroundings.WorkingDirectory, "*proj", new EnumerationOptions())
            .Where(file => ProjectFiles.IsProject(file))
            .ToList();
        var hasSolution = Directory
            .EnumerateFiles(Surroundings.WorkingDirectory, "*.sln*", new EnumerationOptions())
            .Any(ProjectFiles.IsSolution);
        return NewSession(RequireConfig(), project: projects is [var only] && !hasSolution ? only : null);
    }

    /// <summary>A JSON result on standard output.</summary>
    public JsonOutput Json(bool indented = true) => new(Out, KnownSecrets.Mask, indented);

    public BuildwardConfig RequireConfig() =>
        Config.Path is not null ? Config : throw ConfigFile.NotFound(Surroundings);

    /// <summary>
    /// Names the configs below this one that have more of something, so that a pass here is not taken for theirs.
    /// </summary>
    public void NameNestedConfigs(Func<BuildwardConfig, int> count)
    {
        var own = RequireConfig();
        var below = NestedConfigs
            .Beside(own, Surroundings)
            .Where(config => config.Files.Contains(own.Path) && count(config) > count(own))
            .Select(config => Path.GetRelativePath(Surroundings.WorkingDirectory, config.Path!))
            .ToList();
        if (below.Count > 0)
        {
            Log.Info($"This leaves out what nested configs add. Name each with --config: {string.Join(", ", below)}.");
        }
    }

    /// <summary>Shows the pending warnings, then these.</summary>
    public void Report(IEnumerable<Diagnostic> diagnostics)
    {
        output?.Flush();
        foreach (var diagnostic in Warnings.Drain().Concat(diagnostics))
        {
            Log.Write(diagnostic);
        }
    }

    /// <summary>Writes the results so far. If that fails, <see cref="StandardStreams.Failure"/> says why.</summary>
    public void TryFlush()
    {
        try
        {
            output?.Flush();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The stream has noted it.
        }
    }

    public void Dispose()
    {
        TryFlush();
        Report([]);
        logins.Dispose();
        interruption?.Dispose();
        output?.Dispose();
        log?.Dispose();
    }

    // Only a Windows console has an encoding of its own, and asking for a terminal elsewhere costs start-up time.
    private StreamWriter OpenOutput()
    {
        var writer = ConsoleDevice.Writer(Streams.Output, OperatingSystem.IsWindows() && Streams.OutputIsTerminal);
        writer.NewLine = "\n";
        return writer;
    }
}
