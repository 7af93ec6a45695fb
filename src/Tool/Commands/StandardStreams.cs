namespace Buildward.Tool.Commands;

/// <summary>The console of one command, as bytes.</summary>
internal sealed class StandardStreams(Stream input, Stream output, Stream error, bool isProcessConsole = false)
{
    public Stream Input { get; } = input;

    public Stream Output { get; } = output;

    public Stream Error { get; } = error;

    public bool InputIsTerminal => isProcessConsole && !Console.IsInputRedirected;

    public bool OutputIsTerminal => isProcessConsole && !Console.IsOutputRedirected;

    public bool ErrorIsTerminal => isProcessConsole && !Console.IsErrorRedirected;

    public static StandardStreams OfThisProcess() =>
        new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.OpenStandardError(), isProcessConsole: true);
}
