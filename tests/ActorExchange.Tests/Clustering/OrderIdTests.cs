using ActorExchange.Client;
using ActorExchange.Client.Partitions;
using ActorExchange.Matching;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using ActorExchange.Persistence.Postgres;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Releases;
using Npgsql;
using static ActorExchange.Tests.ExchangeTest;

namespace ActorExchange.Tests.Clustering;

public sealed class OrderIdTests : ClusterTest
{
    [PostgresFact]
    public async Task A_client_that_claims_nothing_still_cannot_use_an_id_twice()
    {
        WriteSettings("cluster.conf");
        var addresses = await Task.WhenAll(StartNode(0).AddressAsync(), StartNode(1).AddressAsync());
        await using var one = await ExchangeClient.ConnectAsync(addresses[0], new() { Account = "ann" });
        await using var other = await ExchangeClient.ConnectAsync(addresses[1], new() { Account = "ann" });

        // Straight to each symbol's partition, from both nodes at once.
        var ids = Enumerable.Range(1, 300).ToList();
        var answers = await Task.WhenAll(
            from id in ids
            from order in new[] { (Client: one, Symbol: "A"), (Client: other, Symbol: "B"), (Client: one, Symbol: "C") }
            let partition = order.Client.Session.For(Partition.Of(Symbol.From(order.Symbol), 12))
            select partition.SubmitAsync(Parse($"B {id} {order.Symbol} 1 1"))).Soon();

        Assert.All(answers.Select(answer => Assert.Single(answer)).Chunk(3), tries => Assert.Equal(
            [Reason.None, Reason.DuplicateId, Reason.DuplicateId], tries.Select(report => report.Reason).Order()));
        Assert.Equal(
            ids.Select(id => $"X {id} A"), await SendAsync(other, string.Join(';', ids.Select(id => $"C {id}"))));
    }

    [PostgresFact]
    public async Task The_first_claim_of_each_id_wins_in_the_table_and_in_a_nodes_memory()
    {
        await using var store = await OpenAsync(partitions: 255);
        var (random, first, known) = (new Random(1), new Dictionary<ulong, byte>(), new KnownIds(100));
        ulong[] bases = [0, 100, long.MaxValue - 70, ulong.MaxValue - 150];
        for (var round = 0; round < 40; round++)
        {
            ulong[] ids = [.. Enumerable.Range(0, 20).Select(_ => bases[random.Next(4)] + (ulong)random.Next(151))];
            var wanted = Array.ConvertAll(ids, _ => random.Next(3) == 0 ? ResolveIds.None : (byte)random.Next(255));
            foreach (var (id, partition) in ids.Zip(wanted).Where(claim => claim.Second != ResolveIds.None))
                first.TryAdd(id, partition);

            var owners = await store.IdClaims.ResolveAsync("ann", ids, wanted);
            known.Add("ann", ids, owners);

            Assert.Equal(ids.Select(id => first.GetValueOrDefault(id, ResolveIds.None)), owners);
            Assert.Equal(owners, known.Find("ann", ids));
            Assert.All(known.Find("bob", ids), owner => Assert.Equal(ResolveIds.None, owner));
        }
    }

    [Fact]
    public void A_node_forgets_the_oldest_claims()
    {
        var known = new KnownIds(generationBlocks: 10);
        for (var block = 0UL; block <= 20; block++)
            known.Add("ann", [64 * block], [3]);

        Assert.Equal([ResolveIds.None, 3], known.Find("ann", [0, 640]));
    }

    [PostgresFact]
    public async Task The_first_releases_ids_are_migrated_whole_once_its_nodes_have_stopped()
    {
        using var release = new Release("0.1.0");
        await using (var restoring = await ConnectAsync())
        {
            await restoring.RunAsync(await File.ReadAllTextAsync(release.PathOf("cluster.sql")));
            await restoring.RunAsync("INSERT INTO public.exchange_ids VALUES ('alice', -1, 3), ('alice', -65, 2)");
        }
        await using var sql = await ConnectAsync();
        var claims = ((string[])(await sql.RunAsync(
            "SELECT array_agg(concat_ws(' ', account, id, partition)) FROM exchange_ids"))!).Select(
                row => row.Split(' '));

        await sql.RunAsync($"SELECT pg_advisory_lock_shared({LockConnection.HostKey})");
        var refusal = await Assert.ThrowsAsync<StoreException>(() => OpenAsync(partitions: 4));
        Assert.Contains("nodes of version 0.1.0", refusal.Message);
        Assert.Equal(1L, await sql.RunAsync("SELECT format FROM exchange_store"));
        await sql.RunAsync("SELECT pg_advisory_unlock_all()");

        var stores = await Task.WhenAll(OpenAsync(partitions: 4), OpenAsync(partitions: 4));

        await using var store = stores[0];
        await stores[1].DisposeAsync();
        Assert.Equal(2L, await sql.RunAsync("SELECT format FROM exchange_store"));
        Assert.Equal(
            (long)claims.Count(),
            await sql.RunAsync("SELECT sum(bit_count(taken::bit(64)))::bigint FROM exchange_id_blocks"));
        foreach (var claim in claims)
        {
            var (id, partition) = ((ulong)long.Parse(claim[1], null), byte.Parse(claim[2], null));
            Assert.Equal([partition], await store.IdClaims.ResolveAsync(claim[0], [id], [(byte)((partition + 1) % 4)]));
        }
    }

    private Task<Store> OpenAsync(int partitions) => Store.OpenAsync(
        new() { Directory = "", Postgres = Database.ConnectionString, Partitions = partitions, IsShared = true });

    private async Task<NpgsqlConnection> ConnectAsync()
    {
        var connection = new NpgsqlConnection($"{Database.ConnectionString};Pooling=false");
        await connection.OpenAsync();
        return connection;
    }
}
