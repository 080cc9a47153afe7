using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Client;
using ActorExchange.Persistence;

namespace ActorExchange.Tests.Durability;

/// <summary>A test with exchanges in this process, on a real store.</summary>
public abstract class DurableTest : ExchangeTest
{
    internal async Task<Site> SiteAsync(Engine engine = Engine.Sqlite) => Own(await Site.CreateAsync(engine));

    internal async Task<Store> OpenAsync(Site site) => Own(await Store.OpenAsync(site.Options()));

    /// <summary>Starts a host, lets an account work with it, and stops it with no last snapshot.</summary>
    internal async Task TradeAsync(
        Site site, Func<ExchangeClient, Task> work, string settings = "", bool snapshot = false)
    {
        await using var store = await Store.OpenAsync(site.Options());
        var journal = store.Journal();
        await using var exchange = await Exchange.StartAsync(Sys, Parts(settings) with { Journal = journal });
        await using (var client = await exchange.ConnectAsync(new() { Account = "ann" }))
            await work(client);
        if (snapshot)
            await journal.SaveSnapshotAsync(await exchange.CaptureAsync());
    }

    internal async Task<string[]> TradeAsync(Site site, string commands, string settings = "", bool snapshot = false)
    {
        string[] lines = [];
        await TradeAsync(site, async client => lines = await SendAsync(client, commands), settings, snapshot);
        return lines;
    }

    /// <summary>The state after a read-only recovery, from the newest snapshot or from the whole journal.</summary>
    internal async Task<byte[]> RecoverAsync(Site site, bool isFull, string settings = "")
    {
        await using var store = await Store.OpenAsync(site.Options(isReadOnly: true));
        IJournal journal = isFull ? new WithoutSnapshots(store.Journal()) : store.Journal();
        var parts = Parts(settings) with { Journal = journal, IsReadOnly = true, IsForHash = true };
        await using var exchange = await Exchange.StartAsync(Sys, parts);
        return (await exchange.CaptureAsync(StateForm.Hash)).State;
    }
}
