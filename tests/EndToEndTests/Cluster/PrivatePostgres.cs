using System.Net;
using System.Net.Sockets;

namespace Buildward.EndToEndTests.Cluster;

/// <summary>A server of one test's own, which it may stop. The programs are those in BUILDWARD_TEST_POSTGRES_BIN.</summary>
internal sealed class PrivatePostgres : IDisposable
{
    private readonly string programs = Postgres.Setting("BUILDWARD_TEST_POSTGRES_BIN");
    private readonly string folder = Path.Combine(Path.GetTempPath(), $"buildward-postgres-{Guid.NewGuid():N}");
    private readonly int port = FreePort();

    public PrivatePostgres()
    {
        Run("initdb", "-U", "buildward", "-A", "trust", "-E", "UTF8", "--locale", "C", "--no-sync").Succeeds();
        Start();
    }

    public string Address => $"Host=127.0.0.1;Port={port};Database=postgres;Username=buildward";

    public void Start() =>
        Run("pg_ctl", "start", "-w", "-l", $"{folder}/log", "-o", $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=").Succeeds();

    public void Stop() => Run("pg_ctl", "stop", "-m", "fast").Succeeds();

    public void Dispose()
    {
        Run("pg_ctl", "stop", "-m", "immediate");
        Directory.Delete(folder, recursive: true);
    }

    // Below the range that the system hands out, so that nothing else is given it while the server is down.
    private static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(20_000, 30_000));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                continue;
            }
        }
    }

    // The server refuses to run as root.
    private Outcome Run(string program, params string[] args)
    {
        string[] user = Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : [];
        string[] command = [.. user, Path.Combine(programs, program), "-D", folder, .. args];
        using var process = new RunningProcess(command[0], command[1..], Path.GetTempPath(), new Dictionary<string, string>());
        return process.Finish();
    }
}
