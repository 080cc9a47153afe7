using ActorExchange.Persistence;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>A single host's session, in a SQLite database of its own.</summary>
internal sealed class SessionFile(string name, string source) : SessionDatabase(name)
{
    private readonly Dictionary<string, SqliteCommand> commands = [];
    private readonly SqliteConnection connection =
        new(new SqliteConnectionStringBuilder { DataSource = source, Pooling = false }.ToString());

    private bool hasChanges;

    public override string Remedy => "move it away to start the session afresh";

    public override bool NeedsCommit => hasChanges;

    protected override string Where => "WHERE";

    public void Run(string sql) => Change(sql, []);

    public object? Pragma(string name) => Run($"PRAGMA {name}", [], command => command.ExecuteScalar());

    public void CheckRecords(Table table) => Scan(table, "data", row => Unseal(row.GetValue(0)));

    public void CopyTo(SessionDatabase other, Table table) => Scan(table, string.Join(", ", table.Columns), row =>
        other.Insert(table, [.. table.Columns.Select((_, index) => row.IsDBNull(index) ? null : row.GetValue(index))]));

    public override void Commit()
    {
        Run("COMMIT");
        Run("BEGIN");
        hasChanges = false;
    }

    public override void Dispose()
    {
        foreach (var command in commands.Values)
            command.Dispose();
        connection.Dispose();
    }

    protected override string NameOf(Table table) => table.Name;

    protected override string InsertInto(Table table, bool replaces) =>
        $"{(replaces ? "REPLACE" : "INSERT")} INTO {table.Name} VALUES ({table.Parameters})";

    protected override void Change(string sql, object?[] values) =>
        hasChanges |= Run(sql, values, command => command.ExecuteNonQuery()) > 0;

    protected override List<object> Query(string sql, object?[] values) => Run(sql, values, command =>
    {
        using var rows = command.ExecuteReader();
        var column = new List<object>();
        while (rows.Read())
            column.Add(rows.GetValue(0));
        return column;
    });

    private void Scan(Table table, string columns, Action<SqliteDataReader> take) =>
        Run($"SELECT {columns} FROM {table.Name}", [], command =>
        {
            using var rows = command.ExecuteReader();
            while (rows.Read())
                take(rows);
            return true;
        });

    private T Run<T>(string sql, object?[] values, Func<SqliteCommand, T> run)
    {
        if (Failure is not null)
            throw Failure;
        try
        {
            connection.Open();
            if (!commands.TryGetValue(sql, out var command))
            {
                commands[sql] = command = new SqliteCommand(sql, connection) { CommandTimeout = 1 };
                for (var i = 0; i < values.Length; i++)
                    command.Parameters.Add(new SqliteParameter { ParameterName = $"${i + 1}" });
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
            throw Failure = new StoreException(Name, cause, error);
        }
    }
}
