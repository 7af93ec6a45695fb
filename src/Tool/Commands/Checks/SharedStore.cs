using System.Data.Common;
using Buildward.Checks;
using Buildward.Checks.State;
using Buildward.Masking;
using Buildward.Secrets;

namespace Buildward.Tool.Commands.Checks;

/// <summary>Resolves <c>--store</c> and <c>BUILDWARD_STORE</c>, for commands and builds alike.</summary>
internal static class SharedStore
{
    public const string Variable = "BUILDWARD_STORE";

    /// <summary>Null when neither is set, and the state is the one beside the config.</summary>
    /// <param name="session">Resolves a reference, and learns the connection string and its password as secrets.</param>
    /// <param name="setting">A connection string or a secret reference; when null or empty, the variable is read.</param>
    /// <param name="cancellation">Ends the fetch of a reference.</param>
    public static ISharedCheckStore? Open(Session session, string? setting, CancellationToken cancellation)
    {
        var text = (string.IsNullOrWhiteSpace(setting) ? session.Surroundings.Variable(Variable) : setting)?.Trim();
        return string.IsNullOrEmpty(text) ? null : Connect(session, Resolve(session, text, cancellation));
    }

    // A method of its own, so that the database's assemblies load only when it is called.
    private static ISharedCheckStore Connect(Session session, Secret connection) =>
        throw CheckCodes.StateUnusable.Fatal("This build of Buildward has no shared store.");

    private static Secret Resolve(Session session, string text, CancellationToken cancellation)
    {
        var connection = SecretReference.HasScheme(text) ? session.Secrets.Resolve(text, null, cancellation) : new Secret(text);
        session.KnownSecrets.Add(new NamedSecret(Variable, connection));
        if (Password(connection.Reveal()) is { Length: > 0 } password)
        {
            session.KnownSecrets.Add(new NamedSecret($"{Variable} password", new Secret(password)));
        }

        return connection;
    }

    private static string? Password(string connection)
    {
        if (Uri.TryCreate(connection, UriKind.Absolute, out var url) && url.UserInfo.Split(':', 2) is [_, var escaped])
        {
            return Uri.UnescapeDataString(escaped);
        }

        try
        {
            var settings = new DbConnectionStringBuilder { ConnectionString = connection };
            return ((string[])["Password", "Pwd", "Psw"]).Where(settings.ContainsKey).Select(key => (string)settings[key]).FirstOrDefault();
        }
        catch (ArgumentException)
        {
            // Connecting will refuse it.
            return null;
        }
    }
}
