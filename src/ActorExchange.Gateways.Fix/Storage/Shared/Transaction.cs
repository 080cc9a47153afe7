using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using Npgsql;
using NpgsqlTypes;

namespace ActorExchange.Gateways.Fix.Storage.Shared;

/// <summary>
/// One PostgreSQL transaction after another. Statements are sent together, when an answer is needed, so a transaction
/// that reads nothing is one round trip. Whatever fails is a <see cref="StoreException"/>, and ends the transaction.
/// </summary>
internal sealed class Transaction(ConnectionStock stock, string place) : IDisposable
{
    private const int MaxQueued = 1000;

    private readonly List<NpgsqlBatchCommand> queued = [];
    private NpgsqlConnection? connection;

    public bool IsOpen => connection is not null || queued.Count > 0;

    public void Queue(string sql, params ReadOnlySpan<object?> values)
    {
        if (queued.Count >= MaxQueued)
            Send();
        if (!IsOpen)
            queued.Add(new NpgsqlBatchCommand("BEGIN"));
        var command = new NpgsqlBatchCommand(sql);

        // Only numbers are ever missing, and a prepared statement is used only for values of the same types.
        foreach (var value in values)
        {
            command.Parameters.Add(value is null
                ? new NpgsqlParameter { NpgsqlDbType = NpgsqlDbType.Bigint, Value = DBNull.Value }
                : new NpgsqlParameter { Value = value });
        }
        queued.Add(command);
    }

    public List<object[]> Query(string sql, params ReadOnlySpan<object?> values)
    {
        Queue(sql, values);
        return Send();
    }

    /// <summary>If this fails, the transaction may or may not be committed.</summary>
    public void Commit()
    {
        if (!IsOpen)
            return;
        Query("COMMIT");
        stock.GiveBack(connection!);
        connection = null;
    }

    /// <summary>Undoes what is not committed.</summary>
    public void Dispose()
    {
        queued.Clear();
        if (connection is not null)
            stock.Discard(connection);
        connection = null;
    }

    /// <summary>Returns the rows of the last statement that is a query.</summary>
    private List<object[]> Send()
    {
        try
        {
            using var batch = new NpgsqlBatch(connection ??= stock.Borrow());
            queued.ForEach(batch.BatchCommands.Add);
            queued.Clear();
            using var reader = batch.ExecuteReader();
            var rows = new List<object[]>();
            do
            {
                for (rows.Clear(); reader.Read(); reader.GetValues(rows[^1]))
                    rows.Add(new object[reader.FieldCount]);
            }
            while (reader.NextResult());
            return rows;
        }
        catch (Exception error) when (error is NpgsqlException or StoreException)
        {
            Dispose();
            throw error as StoreException ?? new StoreException(place, $"cannot be used: {Sql.CauseOf(error)}", error);
        }
    }
}
