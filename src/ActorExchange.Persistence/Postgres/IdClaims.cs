using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private readonly int bits = IdTable.Bits(database.Partitions);
    private readonly string claim = IdTable.Claim(database.Partitions), find = IdTable.Find(database.Partitions);

    /// <inheritdoc cref="ResolveIds"/>
    public async Task<byte[]> ResolveAsync(string account, ulong[] ids, byte[] wanted)
    {
        var asked = new Dictionary<long, Block>();
        for (var at = 0; at < ids.Length; at++)
            CollectionsMarshal.GetValueRefOrAddDefault(asked, BlockOf(ids[at]), out _).Claim(ids[at], wanted[at]);

        // In order, so that two clients of one account cannot deadlock.
        long[] claimed = [.. asked.Where(block => block.Value.Taken != 0).Select(block => block.Key).Order()];
        long[] others = [.. asked.Where(block => block.Value.Taken == 0).Select(block => block.Key)];
        var columns = Enumerable.Range(0, bits + 1)
            .Select(column => Array.ConvertAll(claimed, block => asked[block].Column(column)));

        var found = new Dictionary<long, Block>();
        try
        {
            await database.Pool.UseAsync(Purpose.Claims, async (connection, _) =>
            {
                if (claimed.Length > 0)
                    await CollectAsync(connection, claim, [account, claimed, .. columns]).ConfigureAwait(false);
                if (others.Length > 0)
                    await CollectAsync(connection, find, [account, others]).ConfigureAwait(false);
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

        return Array.ConvertAll(ids, id => found.GetValueOrDefault(BlockOf(id)).OwnerOf(id, bits));

        async Task CollectAsync(NpgsqlConnection connection, string sql, object[] values)
        {
            using var command = new NpgsqlCommand(sql, connection);
            command.Parameters.AddValues(values);
            await command.PrepareAsync().ConfigureAwait(false);
            using var rows = await command.ExecuteReaderAsync().ConfigureAwait(false);
            while (await rows.ReadAsync().ConfigureAwait(false))
            {
                var block = default(Block);
                for (var column = 0; column <= bits; column++)
                    block[column] = rows.GetInt64(column + 1);
                found[rows.GetInt64(0)] = block;
            }
        }
    }

    private static long BlockOf(ulong id) => (long)id >> IdTable.BlockShift;

    /// <summary>A row of <see cref="IdTable"/>, from <c>taken</c> on.</summary>
    [InlineArray(9)]
    private struct Block
    {
        private long column;

        public readonly long Taken => this[0];

        public readonly long Column(int index) => this[index];

        public void Claim(ulong id, byte partition)
        {
            var bit = 1L << (int)(id & 63);
            if (partition == ResolveIds.None || (Taken & bit) != 0)
                return;
            this[0] |= bit;
            for (int index = 1, left = partition; left > 0; index++, left >>= 1)
                this[index] |= (left & 1) * bit;
        }

        public readonly byte OwnerOf(ulong id, int bits)
        {
            var (at, partition) = ((int)(id & 63), 0L);
            for (var index = bits; index > 0; index--)
                partition = (partition << 1) | ((this[index] >> at) & 1);
            return ((Taken >> at) & 1) == 0 ? ResolveIds.None : (byte)partition;
        }
    }
}
