namespace ActorExchange.Persistence.Postgres;

/// <summary>
/// A table that is there for as long as an import is unfinished, so that no node starts on half of it.
/// </summary>
internal sealed class ImportMark(PostgresDatabase database)
{
    private const string Table = "exchange_import_unfinished";

    public async Task EnsureAbsentAsync()
    {
        if (await database.RunAsync($"SELECT to_regclass('{Table}') IS NOT NULL").ConfigureAwait(false) is true)
            throw database.Refusal("holds an import that did not finish: import again into an empty database");
    }

    public async Task BeginAsync()
    {
        if (await database.CheckAsync().ConfigureAwait(false))
            throw database.Refusal("already holds exchange data, and an import needs an empty database");
        await database.RunAsync($"CREATE TABLE IF NOT EXISTS {Table} ()").ConfigureAwait(false);
        await database.PrepareAsync().ConfigureAwait(false);
    }

    public Task EndAsync() => database.RunAsync($"DROP TABLE IF EXISTS {Table}");
}
