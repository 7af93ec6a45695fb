using System.Text;
using Buildward.Masking;
using Buildward.Secrets.Vault;

namespace Buildward.Tool.Commands.Secrets;

/// <summary>Asks for a secret on the terminal without showing it. The question goes to standard error.</summary>
internal static class HiddenPrompt
{
    /// <summary>Asks for the vault's password; null when standard input is not a terminal.</summary>
    public static Func<Secret>? ForVault(StandardStreams streams) => streams.InputIsTerminal ? () => Ask(streams, "Vault password: ") : null;

    /// <summary>One line. Call it only when <see cref="StandardStreams.InputIsTerminal"/>.</summary>
    public static Secret Ask(StandardStreams streams, string question)
    {
        // This turns the echo off before the question shows, so that a quick answer is not echoed either.
        _ = Console.KeyAvailable;
        Show(streams, question);
        var typed = new StringBuilder();
        while (Console.ReadKey(intercept: true) is var key && !EndsAnswer(key))
        {
            Apply(key, typed);
        }

        Show(streams, Environment.NewLine);
        return new Secret(typed.ToString());
    }

    /// <summary>For a new password, where a slip would lock the user out.</summary>
    public static Secret AskTwice(StandardStreams streams, string question)
    {
        var first = Ask(streams, question);
        return Ask(streams, "Once more: ").Reveal() == first.Reveal() ? first : throw VaultCodes.BadValue.Fatal("The two answers differ. Nothing was changed.");
    }

    private static bool EndsAnswer(ConsoleKeyInfo key) => key.KeyChar is '\r' or '\n' or '\x04';

    private static void Apply(ConsoleKeyInfo key, StringBuilder typed)
    {
        const char EraseLine = '\x15';
        if (key.Key == ConsoleKey.Backspace)
        {
            typed.Length -= typed is [.., var last] ? (char.IsLowSurrogate(last) && typed.Length > 1 ? 2 : 1) : 0;
        }
        else if (key.KeyChar == EraseLine)
        {
            typed.Clear();
        }
        else if (key.KeyChar == '\t' || !char.IsControl(key.KeyChar))
        {
            typed.Append(key.KeyChar);
        }
    }

    private static void Show(StandardStreams streams, string text)
    {
        streams.Error.Write(Encoding.UTF8.GetBytes(text));
        streams.Error.Flush();
    }
}
