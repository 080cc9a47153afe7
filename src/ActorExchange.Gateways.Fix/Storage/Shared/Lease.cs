using ActorExchange.Persistence;
using Npgsql;
using static ActorExchange.Gateways.Fix.Storage.Shared.SharedFormat;

namespace ActorExchange.Gateways.Fix.Storage.Shared;

/// <summary>
/// A session's row in <c>exchange_fix_sessions</c>, as it was read. Taking the session raises its epoch, and each of
/// the owner's transactions first takes the session's lock and checks the epoch. That alone keeps two owners apart:
/// the time only tells the others when to step in.
/// </summary>
/// <param name="Session">The id in the session's rows.</param>
/// <param name="Epoch">How often it has been taken.</param>
/// <param name="HasLapsed">Whether its owner has let it go, or has long been silent.</param>
internal sealed record Lease(int Session, long Epoch, bool HasLapsed)
{
    public static readonly TimeSpan RenewalInterval = TimeSpan.FromSeconds(1);

    private const string Renewed = "clock_timestamp() + interval '10 seconds'";

    private const string Find =
        "SELECT id, epoch, held_until < clock_timestamp() FROM exchange_fix_sessions WHERE comp_id = $1";

    // Another epoch, or no row, divides by zero. That fails the statement, and the commit that may be right behind it.
    private const string CheckAndRenew = $"""
        WITH held AS (UPDATE exchange_fix_sessions SET held_until = {Renewed} WHERE id = $1 AND epoch = $2 RETURNING 1)
        SELECT 1 / count(*) FROM held
        """;

    private static readonly string TakeLock = $"SELECT FROM pg_advisory_xact_lock({LockClass}, $1)";

    /// <summary>Adds the session if it is new.</summary>
    public static Lease Read(Transaction transaction, string compId)
    {
        if (transaction.Query(Find, compId) is [[int session, long epoch, bool hasLapsed]])
            return new Lease(session, epoch, hasLapsed);
        transaction.Queue("INSERT INTO exchange_fix_sessions (comp_id) VALUES ($1) ON CONFLICT DO NOTHING", compId);
        transaction.Commit();
        return Read(transaction, compId);
    }

    /// <summary>Whether a transaction failed for <see cref="Hold"/>, or because the session has been deleted.</summary>
    public static bool WasLost(StoreException failure) => failure.InnerException is PostgresException
    {
        SqlState: PostgresErrorCodes.DivisionByZero or PostgresErrorCodes.ForeignKeyViolation,
    };

    /// <summary>
    /// Takes the lock from whoever has it. A node that has frozen inside a transaction is cut off, which loses nothing:
    /// what is not committed has not been sent.
    /// </summary>
    public void Seize(Transaction transaction) => transaction.Queue($"""
        DO $$ BEGIN
            SET LOCAL lock_timeout = '250ms';
            LOOP
                BEGIN
                    PERFORM pg_advisory_xact_lock({LockClass}, {Session});
                    EXIT;
                EXCEPTION WHEN lock_not_available THEN
                    PERFORM pg_stat_clear_snapshot();
                    PERFORM pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
                    WHERE locktype = 'advisory' AND (classid, objid, objsubid) = ({LockClass}, {Session}, 2) AND granted
                    AND datname = current_database() AND usename = session_user
                    AND wait_event_type = 'Client' AND state_change < clock_timestamp() - interval '1.5 seconds';
                END;
            END LOOP;
            SET LOCAL lock_timeout = 0;
        END $$
        """);

    /// <summary>Makes the session the caller's, who has seized the lock and read this since.</summary>
    public Lease Take(Transaction transaction)
    {
        transaction.Queue(
            $"UPDATE exchange_fix_sessions SET epoch = $2, held_until = {Renewed} WHERE id = $1", Session, Epoch + 1);
        return new Lease(Session, Epoch + 1, HasLapsed: false);
    }

    /// <summary>Begins a transaction that fails unless this is still the owner's lease.</summary>
    public void Hold(Transaction transaction)
    {
        transaction.Queue(TakeLock, Session);
        transaction.Queue(CheckAndRenew, Session, Epoch);
    }

    /// <summary>Lets another node step in at once. The transaction holds the lease.</summary>
    public void End(Transaction transaction) =>
        transaction.Queue("UPDATE exchange_fix_sessions SET held_until = '-infinity' WHERE id = $1", Session);
}
