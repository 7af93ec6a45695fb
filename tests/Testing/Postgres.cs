using Npgsql;

namespace Buildward.Testing;

/// <summary>A schema of one test's own on the server in BUILDWARD_TEST_POSTGRES, which <c>.ci/postgres</c> starts. The product creates it.</summary>
internal sealed class Postgres(string server) : IDisposable
{
    public Postgres()
        : this(Setting("BUILDWARD_TEST_POSTGRES"))
    {
    }

    public string Schema { get; } = "t" + Guid.NewGuid().ToString("N");

    public string Address => $"{server};Search Path={Schema}";

    /// <summary>Without the variable the test is skipped; where BUILDWARD_TEST_POSTGRES_REQUIRED is set, it fails.</summary>
    public static string Setting(string variable)
    {
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value)
        {
            return value;
        }

        var message = $"This test needs PostgreSQL, and {variable} is not set. Source .ci/postgres first.";
        throw Environment.GetEnvironmentVariable("BUILDWARD_TEST_POSTGRES_REQUIRED") is { Length: > 0 }
            ? new AssertFailedException(message)
            : new AssertInconclusiveException(message);
    }

    /// <summary>The first column of each row, as text.</summary>
    public List<string> Sql(string statements)
    {
        using var connection = new NpgsqlConnection($"{Address};Pooling=false;GSS Encryption Mode=Disable");
        connection.Open();
        using var command = new NpgsqlCommand(statements, connection) { AllResultTypesAreUnknown = true };
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(reader.GetString(0));
        }

        return rows;
    }

    public long Number(string query) => long.Parse(Sql(query).Single(), CultureInfo.InvariantCulture);

    /// <summary>Every row of every table.</summary>
    public string Dump() => string.Join('\n', Sql($"SELECT tablename FROM pg_tables WHERE schemaname = '{Schema}'")
        .SelectMany(table => Sql($"SET bytea_output = escape; SELECT t::text FROM {table} t")));

    public void Dispose() => Sql($"DROP SCHEMA IF EXISTS {Schema} CASCADE");
}
