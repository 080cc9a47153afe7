using Npgsql;

namespace ActorExchange.Persistence.Databases;

/// <summary>
/// Lets a node found a cluster only while no member of another is connected to the database. Akka by itself founds one
/// whenever the other seed nodes are slow to answer, and the two would then fence each other's partitions.
/// </summary>
internal sealed class FoundingLock(NpgsqlConnection connection) : IDisposable
{
    private const long Key = AdvisoryLock.Key + 2;

    public static async Task<FoundingLock> OpenAsync(PostgresDatabase database)
    {
        var connection = await database.ConnectAloneAsync().ConfigureAwait(false);
        await connection.RunAsync(AdvisoryLock.KeepAlives).ConfigureAwait(false);
        return new FoundingLock(connection);
    }

    public async Task<bool> TryFoundAsync() =>
        await connection.RunAsync($"SELECT pg_try_advisory_lock({Key})").ConfigureAwait(false) is true;

    /// <summary>Every member holds the lock shared, for as long as it lives.</summary>
    public Task MarkMemberAsync(bool isFounder) => connection.RunAsync(
        $"SELECT pg_advisory_lock_shared({Key})" + (isFounder ? $", pg_advisory_unlock({Key})" : ""));

    public void Dispose() => connection.Dispose();
}
