using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Npgsql;

namespace ActorExchange.Persistence.Postgres;

/// <summary>
/// Which partition each order id of a cluster belongs to. It is in the database, and not in any partition, so that it
/// goes on working while one is down. The first claim of an id wins for good, so a claim may be repeated.
/// </summary>
internal sealed class IdClaims(PostgresDatabase database)
{
    public const string Table = """
        CREATE TABLE exchange_ids (
            account TEXT COLLATE "C" NOT NULL, id BIGINT NOT NULL, partition SMALLINT NOT NULL,
            PRIMARY KEY (account, id));
        """;

    private const string Claim = """
        INSERT INTO exchange_ids SELECT $1, * FROM unnest($2, $3) ON CONFLICT DO NOTHING RETURNING id, partition
        """;

    private const string Find = "SELECT id, partition FROM exchange_ids WHERE account = $1 AND id = ANY($2)";

    /// <inheritdoc cref="ResolveIds"/>
    public async Task<byte[]> ResolveAsync(string account, ulong[] ids, byte[] wanted)
    {
        // In order of id, so that two clients of one account cannot deadlock.
        var claims = new SortedList<long, short>();
        var claimed = Enumerable.Range(0, ids.Length).Where(at => wanted[at] != ResolveIds.None);
        foreach (var at in claimed.OrderBy(at => (long)ids[at]))
            claims.TryAdd((long)ids[at], wanted[at]);

        var owners = new Dictionary<ulong, byte>();
        try
        {
            await database.Pool.UseAsync(Purpose.Claims, async (connection, _) =>
            {
                owners.Clear();
                if (claims.Count > 0)
                {
                    await CollectAsync(connection, Claim, [account, claims.Keys.ToArray(), claims.Values.ToArray()])
                        .ConfigureAwait(false);
                }
                long[] others = [.. ids.Where(id => !owners.ContainsKey(id)).Select(id => (long)id)];
                if (others.Length > 0)
                    await CollectAsync(connection, Find, [account, others]).ConfigureAwait(false);
            }).ConfigureAwait(false);
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UntranslatableCharacter)
        {
            throw new ExchangeException(
                ExchangeError.LoginRefused, "the exchange's database is not UTF8, and cannot hold this account's name");
        }
        catch (NpgsqlException error)
        {
            throw database.Refusal($"cannot resolve order ids: {Sql.CauseOf(error)}", error);
        }
        return Array.ConvertAll(ids, id => owners.GetValueOrDefault(id, ResolveIds.None));

        async Task CollectAsync(NpgsqlConnection connection, string sql, object[] values)
        {
            using var command = new NpgsqlCommand(sql, connection);
            command.Parameters.AddValues(values);
            using var rows = await command.ExecuteReaderAsync().ConfigureAwait(false);
            while (await rows.ReadAsync().ConfigureAwait(false))
                owners[(ulong)rows.GetInt64(0)] = (byte)rows.GetInt16(1);
        }
    }
}
