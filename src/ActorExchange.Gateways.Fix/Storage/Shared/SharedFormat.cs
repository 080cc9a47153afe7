using ActorExchange.Persistence;

namespace ActorExchange.Gateways.Fix.Storage.Shared;

/// <summary>The tables of a cluster's FIX sessions: those of a file, with a column for the session.</summary>
internal static class SharedFormat
{
    /// <summary>The records are those of a file of this format.</summary>
    public const long Format = 2;

    /// <summary>Half of each advisory lock's key, "AXFX" in ASCII. The other is a session's id, or 0.</summary>
    public const int LockClass = 0x41584658;

    private const string Common = """
        session INTEGER NOT NULL REFERENCES exchange_fix_sessions ON DELETE CASCADE, number BIGINT NOT NULL
        """;

    // A query, since to_regclass may answer from a cache that is older than the lock.
    private const string HasTables = """
        SELECT FROM pg_tables WHERE tablename = 'exchange_fix_format' AND schemaname = ANY(current_schemas(false))
        """;

    // A ClOrdID is kept as bytes, since it may hold a NUL, which text cannot.
    private static readonly string CreateIfMissing = $"""
        DO $$ BEGIN
            IF EXISTS ({HasTables}) THEN RETURN; END IF;
            PERFORM pg_advisory_xact_lock({LockClass}, 0);
            IF EXISTS ({HasTables}) THEN RETURN; END IF;
            CREATE TABLE exchange_fix_format (format BIGINT NOT NULL);
            INSERT INTO exchange_fix_format VALUES ({Format});
            CREATE TABLE exchange_fix_sessions (
                id INTEGER GENERATED ALWAYS AS IDENTITY PRIMARY KEY, comp_id TEXT NOT NULL UNIQUE,
                epoch BIGINT NOT NULL DEFAULT 0, held_until TIMESTAMPTZ NOT NULL DEFAULT '-infinity');
            CREATE TABLE exchange_fix_state ({Common}, data BYTEA NOT NULL, PRIMARY KEY (session, number));
            CREATE TABLE exchange_fix_unsent ({Common}, data BYTEA NOT NULL, PRIMARY KEY (session, number));
            CREATE TABLE exchange_fix_requests ({Common}, data BYTEA NOT NULL, PRIMARY KEY (session, number));
            CREATE TABLE exchange_fix_mass_cancels ({Common}, data BYTEA NOT NULL, PRIMARY KEY (session, number));
            CREATE TABLE exchange_fix_sent (
                {Common}, sequence BIGINT NOT NULL, data BYTEA NOT NULL,
                PRIMARY KEY (session, number), UNIQUE (session, sequence));
            CREATE TABLE exchange_fix_names (
                {Common}, name BYTEA NOT NULL, data BYTEA NOT NULL, PRIMARY KEY (session, name));
            CREATE INDEX ON exchange_fix_names (session, number);
            CREATE TABLE exchange_fix_orders (
                {Common}, id BIGINT, name BYTEA NOT NULL, finished BIGINT, data BYTEA NOT NULL,
                PRIMARY KEY (session, number));
            CREATE INDEX ON exchange_fix_orders (session, id);
            CREATE INDEX ON exchange_fix_orders (session, name);
            CREATE INDEX ON exchange_fix_orders (session, finished);
        END $$
        """;

    /// <exception cref="StoreException">The tables are of a newer format, or cannot be reached.</exception>
    public static void Prepare(ConnectionStock stock)
    {
        using var transaction = new Transaction(stock, stock.Name);
        transaction.Queue(CreateIfMissing);
        transaction.Commit();
        Check(transaction, stock.Name);
        transaction.Commit();
    }

    public static void Check(Transaction transaction, string place)
    {
        if (transaction.Query("SELECT format FROM exchange_fix_format") is not [[long format]])
            throw new StoreException(place, "is damaged: its FIX tables have no format");
        if (format != Format)
        {
            throw new StoreException(
                place, $"has FIX tables of format {format}, and this version reads {Format}: use a newer one");
        }
    }
}
