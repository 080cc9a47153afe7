using ActorExchange.Persistence;
using ActorExchange.Tests.Durability;
using ActorExchange.Tests.Releases;

namespace ActorExchange.Tests.Fix;

/// <summary>A session's file moves into PostgreSQL.</summary>
public sealed class FileImportTests : SharedFixTest
{
    private static readonly string Fixture =
        Path.Combine(Workbench.Root, "tests", "ActorExchange.Tests", "Fix", "Fixtures", "format-1");

    [PostgresFact]
    public async Task Format_1_moves_with_its_resends_unsent_reports_chains_and_unanswered_order()
    {
        var site = await CopyFixtureAsync();
        await SetUpAsync(Parts() with { Journal = (await OpenAsync(site)).Journal() });

        await (await OpenNodeAsync(dataPath: site.Data)).DisposeAsync();

        Assert.Equal([FileIn(site) + ".moved"], Directory.GetFiles(site.FileOf("fix")));
        using var peer = new RawPeer((await OpenNodeAsync()).Address) { NextNumber = 7 };
        await peer.AskAsync("35=A 98=0 108=30", "35=A", "11=b 150=F 14=6 151=6 6=100.5", "11=pending 150=0 111=2");
        await peer.SendAsync(
            "35=2 7=2 16=2", "35=F 11=x 41=a 55=A 54=2", "35=H 11=gone 55=A 54=2", "35=F 11=y 41=b 55=A 54=2");
        await peer.ExpectAsync("34=2 43=Y 11=a 150=0", "35=9 41=b", "150=I 39=4", "150=4 11=y 38=12 14=6 6=100.5");
        await peer.AskAsync("35=q 11=all 530=7", "11=pending 150=4", "35=r 533=1");
    }

    [PostgresTheory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_used_file_wins_whichever_node_starts_first(bool isUsedFirst)
    {
        await SetUpAsync();
        var (used, unused) = (await SiteAsync(), await SiteAsync());
        await (await OpenFixAsync(Venue, dataPath: unused.Data)).DisposeAsync();
        using var first = await TradeOnFileAsync(used, "a");
        await BuyAsync("B 1 A 100 4");

        var early = await OpenNodeAsync(dataPath: (isUsedFirst ? used : unused).Data);
        if (!isUsedFirst)
        {
            // The counterparty comes too soon, and finds a session that is not yet its own.
            using var hasty = await first.MoveToAsync(early.Address, answer: 1);
        }
        await OpenNodeAsync(dataPath: (isUsedFirst ? unused : used).Data);

        using var second = await first.MoveToAsync(early.Address, answer: 4);
        await second.AskAsync("35=0", "34=5 150=F 14=4");
        await second.AskAsync("35=2 7=2 16=2", "34=2 43=Y 11=a 150=0");
        Assert.False(File.Exists(FileIn(used)) || File.Exists(FileIn(unused)));
    }

    [PostgresFact]
    public async Task A_file_never_replaces_a_session_that_has_traded()
    {
        await SetUpAsync();
        var (site, late) = (await SiteAsync(), await SiteAsync());
        using var first = await TradeOnFileAsync(site, "a");
        (await TradeOnFileAsync(late, "b")).Dispose();
        await OpenNodeAsync(dataPath: site.Data);
        var before = File.ReadAllBytes(FileIn(late));

        using var second = await first.MoveToAsync((await OpenNodeAsync(dataPath: late.Data)).Address, answer: 4);

        await second.AskAsync("35=H 11=a 55=A 54=2", "150=I 39=0");
        Assert.Equal(before, File.ReadAllBytes(FileIn(late)));
    }

    [PostgresFact]
    public async Task A_move_that_fails_half_way_leaves_the_file_and_is_made_again()
    {
        await SetUpAsync();
        var site = await SiteAsync();
        using var first = await TradeOnFileAsync(site, "a");
        await (await OpenNodeAsync()).DisposeAsync();
        await Tables.SabotageAsync("orders", "RAISE disk_full");

        await Assert.ThrowsAsync<StoreException>(() => OpenNodeAsync(dataPath: site.Data));

        await Tables.MendAsync();
        using var second = await first.MoveToAsync((await OpenNodeAsync(dataPath: site.Data)).Address, answer: 4);
        await second.AskAsync("35=H 11=a 55=A 54=2", "150=I 39=0");
    }

    [PostgresFact]
    public async Task A_file_of_another_journal_is_refused_by_name_and_stays()
    {
        var site = await CopyFixtureAsync();
        await SetUpAsync();

        var refusal = await Assert.ThrowsAsync<StoreException>(() => OpenNodeAsync(dataPath: site.Data));

        Assert.StartsWith($"{FileIn(site)}: has open orders but does not match the journal", refusal.Message);
        Assert.Equal(File.ReadAllBytes(Path.Combine(Fixture, "fix", "CLIENT1.db")), File.ReadAllBytes(FileIn(site)));
        Assert.Equal(0L, await Tables.SqlAsync("SELECT count(*) FROM exchange_fix_orders"));
    }

    private static string FileIn(Site site) => Path.Combine(site.Data, "fix", "CLIENT1.db");

    private async Task<Site> CopyFixtureAsync()
    {
        var site = await SiteAsync();
        Directory.CreateDirectory(site.FileOf("fix"));
        foreach (var file in new[] { "journal.db", Path.Combine("fix", "CLIENT1.db") })
            File.Copy(Path.Combine(Fixture, file), site.FileOf(file));
        return site;
    }

    private async Task<RawPeer> TradeOnFileAsync(Site site, string clOrdId)
    {
        await using var host = await OpenFixAsync(Venue, dataPath: site.Data);
        var peer = await ConnectRawAsync(host);
        await peer.AskAsync($"35=D 11={clOrdId} {Sell} 44=100 38=10", "34=2 150=0");
        await peer.LogOutAsync();
        return peer;
    }
}
