using ActorExchange.Persistence.Databases;

namespace ActorExchange.Persistence;

// What only a cluster's store has: the table of order ids, and an import from a single host.
internal sealed partial class Store
{
    // It is there for as long as an import is unfinished, so that no node starts on half a history.
    private const string ImportMark = "exchange_import_unfinished";

    private PostgresDatabase Postgres => (PostgresDatabase)Entries;

    public IdClaims IdClaims() => new(Postgres);

    public Task<FoundingLock> FoundingLockAsync() => FoundingLock.OpenAsync(Postgres);

    public async Task BeginImportAsync()
    {
        using var connection = await Postgres.ConnectAsync().ConfigureAwait(false);
        if (await Entries.CheckAsync().ConfigureAwait(false))
            throw Entries.Refusal("already holds exchange data, and an import needs an empty database");
        await connection.RunAsync($"CREATE TABLE IF NOT EXISTS {ImportMark} ()").ConfigureAwait(false);
        await Entries.PrepareAsync().ConfigureAwait(false);
    }

    public async Task EndImportAsync()
    {
        using var connection = await Postgres.ConnectAsync().ConfigureAwait(false);
        await connection.RunAsync($"DROP TABLE {ImportMark}").ConfigureAwait(false);
    }

    private static async Task JoinAsync(PostgresDatabase database)
    {
        using var connection = await database.ConnectAsync().ConfigureAwait(false);
        if (await connection.RunAsync($"SELECT to_regclass('{ImportMark}') IS NOT NULL").ConfigureAwait(false) is true)
            throw database.Refusal("holds an import that did not finish: import again into an empty database");

        // Checked again, since another node may have created it meanwhile with another count of partitions.
        await database.PrepareAsync().ConfigureAwait(false);
        await database.CheckAsync().ConfigureAwait(false);
    }
}
