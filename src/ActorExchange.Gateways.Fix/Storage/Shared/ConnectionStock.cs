using System.Data;
using ActorExchange.Persistence.Postgres;
using Npgsql;

namespace ActorExchange.Gateways.Fix.Storage.Shared;

/// <summary>
/// The few connections to PostgreSQL that all of a node's FIX sessions share. A session has one only for a transaction.
/// </summary>
internal sealed class ConnectionStock(string connectionString) : IDisposable
{
    public const int Size = 4;

    // Every statement has an index made for it, and a plan must not depend on how small its table once was.
    private const string PinPlans = "SET enable_seqscan = off; SET plan_cache_mode = force_generic_plan; SET jit = off";

    private readonly PostgresDatabase database = PostgresDatabase.At(connectionString, partitions: 1);
    private readonly SemaphoreSlim free = new(Size);
    private readonly Stack<NpgsqlConnection> idle = new();

    /// <summary>What messages call the database. It holds no password.</summary>
    public string Name => database.Name;

    /// <summary>Waits for a connection, which must be given back.</summary>
    public NpgsqlConnection Borrow()
    {
        free.Wait();
        NpgsqlConnection? connection = null;
        try
        {
            lock (idle)
            {
                // With Keepalive in the connection string, Npgsql closes an idle one that has died.
                if (idle.TryPop(out connection) && connection.State == ConnectionState.Open)
                    return connection;
            }
            connection?.Dispose();
            connection = database.Pool.OpenAloneAsync().GetAwaiter().GetResult();
            using var pin = new NpgsqlCommand(PinPlans, connection);
            pin.ExecuteNonQuery();
            return connection;
        }
        catch
        {
            connection?.Dispose();
            free.Release();
            throw;
        }
    }

    public void GiveBack(NpgsqlConnection connection)
    {
        lock (idle)
            idle.Push(connection);
        free.Release();
    }

    /// <summary>Closes a borrowed connection, which undoes its transaction.</summary>
    public void Discard(NpgsqlConnection connection)
    {
        // Whatever ended this one has probably ended the idle ones too.
        if (connection.State != ConnectionState.Open)
            CloseIdle();
        connection.Dispose();
        free.Release();
    }

    public void Dispose()
    {
        CloseIdle();
        free.Dispose();
        database.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    private void CloseIdle()
    {
        lock (idle)
        {
            while (idle.TryPop(out var connection))
                connection.Dispose();
        }
    }
}
