using Microsoft.Data.Sqlite;
using SQLitePCL;
using static SQLitePCL.raw;

namespace ActorExchange.Persistence.Sqlite;

/// <summary>
/// A connection that keeps its statements prepared. It works below the driver, which takes only a whole array and so
/// would need a copy of each value.
/// </summary>
internal sealed class PreparedConnection : IDisposable
{
    private readonly Dictionary<string, sqlite3_stmt> statements = [];
    private readonly SqliteConnection connection;

    /// <param name="connection">It is open, and now belongs to this.</param>
    /// <param name="setUp">Statements to run first.</param>
    public PreparedConnection(SqliteConnection connection, string setUp = "")
    {
        this.connection = connection;
        sqlite3_busy_timeout(connection.Handle, 1000 * connection.DefaultTimeout);
        try
        {
            Check(sqlite3_exec(connection.Handle, setUp));
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Runs one statement whose parameters first appear in order, and returns how many rows it changed.
    /// </summary>
    public int Run(string sql, ReadOnlySpan<object> values = default, Action<sqlite3_stmt>? onRow = null)
    {
        if (!statements.TryGetValue(sql, out var statement))
        {
            Check(sqlite3_prepare_v2(connection.Handle, sql, out statement));
            statements[sql] = statement;
        }
        try
        {
            for (var at = 0; at < values.Length; at++)
                Check(Bind(statement, at + 1, values[at]));
            int result;
            while ((result = sqlite3_step(statement)) == SQLITE_ROW)
                onRow?.Invoke(statement);
            Check(result);
            return sqlite3_changes(connection.Handle);
        }
        finally
        {
            sqlite3_reset(statement);
        }
    }

    public void Dispose()
    {
        foreach (var statement in statements.Values)
            statement.Dispose();
        connection.Dispose();
    }

    private static int Bind(sqlite3_stmt statement, int place, object value) => value switch
    {
        long number => sqlite3_bind_int64(statement, place, number),
        byte[] bytes => sqlite3_bind_blob(statement, place, bytes),
        _ => sqlite3_bind_blob(statement, place, ((ReadOnlyMemory<byte>)value).Span),
    };

    private void Check(int result) => SqliteException.ThrowExceptionForRC(result, connection.Handle);
}
