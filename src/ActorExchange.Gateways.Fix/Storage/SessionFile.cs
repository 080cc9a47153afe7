using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using ActorExchange.Persistence;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>
/// One session's SQLite database, always inside a transaction. Every table has a column <c>data</c>, which holds a
/// record as JSON and then its CRC-32. The records' property names are therefore part of the format.
/// </summary>
internal sealed class SessionFile : IDisposable
{
    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly Dictionary<string, SqliteCommand> commands = [];
    private readonly SqliteConnection connection;

    // Kept for the commit, since QuickFIX/n swallows some of what its store throws.
    private StoreException? failure;

    public SessionFile(string name, string source)
    {
        Name = name;
        connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString());
    }

    public string Name { get; }

    public bool HasChanges { get; private set; }

    public static byte[] Seal<T>(T record)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(record, Json);
        return [.. json, .. Crc32.Hash(json)];
    }

    /// <summary>Runs a statement whose parameters are <c>$0</c>, <c>$1</c> and so on.</summary>
    public void Change(string sql, params object?[] values) =>
        HasChanges |= Run(sql, values, command => command.ExecuteNonQuery()) > 0;

    /// <summary>The records in the first column of a query.</summary>
    public List<T> Read<T>(string sql, params object?[] values) => Run(sql, values, command =>
    {
        using var rows = command.ExecuteReader();
        var records = new List<T>();
        while (rows.Read())
            records.Add(JsonSerializer.Deserialize<T>(Unseal(rows.GetValue(0)), Json)!);
        return records;
    });

    public void CheckRecords(string table) => Run($"SELECT data FROM {table}", [], command =>
    {
        using var rows = command.ExecuteReader();
        while (rows.Read())
            Unseal(rows.GetValue(0));
        return true;
    });

    public object? Pragma(string name) => Run($"PRAGMA {name}", [], command => command.ExecuteScalar());

    /// <summary>Returns once the changes are on the disk.</summary>
    public void Commit()
    {
        Change("COMMIT");
        Change("BEGIN");
        HasChanges = false;
    }

    /// <summary>Drops what was not committed.</summary>
    public void Dispose()
    {
        foreach (var command in commands.Values)
            command.Dispose();
        connection.Dispose();
    }

    private ReadOnlySpan<byte> Unseal(object data) =>
        data is byte[] { Length: > sizeof(uint) } bytes
        && bytes.AsSpan().EndsWith(Crc32.Hash(bytes.AsSpan(..^sizeof(uint))))
            ? bytes.AsSpan(..^sizeof(uint))
            : throw (failure = new StoreException(Name, "is damaged: a record does not match its checksum"));

    private T Run<T>(string sql, object?[] values, Func<SqliteCommand, T> run)
    {
        if (failure is not null)
            throw failure;
        try
        {
            connection.Open();
            if (!commands.TryGetValue(sql, out var command))
            {
                commands[sql] = command = new SqliteCommand(sql, connection) { CommandTimeout = 1 };
                for (var i = 0; i < values.Length; i++)
                    command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
            }
            for (var i = 0; i < values.Length; i++)
                command.Parameters[i].Value = values[i] ?? DBNull.Value;
            return run(command);
        }
        catch (SqliteException error)
        {
            var cause = error.SqliteErrorCode switch
            {
                SQLITE_BUSY => DataDirectory.InUse,
                SQLITE_NOTADB or SQLITE_CORRUPT or SQLITE_ERROR => $"is damaged: {error.Message}",
                _ => $"cannot be used: {error.Message}",
            };
            throw failure = new StoreException(Name, cause, error);
        }
    }
}
