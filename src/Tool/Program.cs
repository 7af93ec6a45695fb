using Buildward.Platform;
using Buildward.Tasks.Protocol;
using Buildward.Tool.Commands;
using Buildward.Tool.Engine;

namespace Buildward.Tool;

internal static class Program
{
    private static int Main(string[] args) => args is [Greeting.Argument] ? RunEngine() : RunCommand(args);

    private static int RunEngine()
    {
        SharedAssemblies.Attach();
        return EngineHost.RunOnConsole();
    }

    private static int RunCommand(string[] args) => CommandLine.Run(args, Surroundings.OfThisProcess(), StandardStreams.OfThisProcess());
}
