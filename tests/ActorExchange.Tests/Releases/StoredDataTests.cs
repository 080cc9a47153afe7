using ActorExchange.Client;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Releases;

/// <summary>What each release stored opens whole, through the command line and the public API alone.</summary>
public sealed class StoredDataTests
{
    [PostgresTheory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public async Task A_clusters_database_exports_what_the_release_exported(string version)
    {
        using var release = new Release(version);
        await using var cluster = await RestoreAsync(release);

        foreach (var rows in (string[])["trades", "reports"])
        {
            // Later columns may follow the release's.
            var expected = release.Lines($"cluster-{rows}.csv");
            var actual = (await cluster.ExportRowsAsync(rows)).ReplaceLineEndings("\n").Split('\n')[..^1];
            var columns = expected[0].Split(',').Length;
            Assert.Equal(expected, actual.Select(row => string.Join(',', row.Split(',').Take(columns))));
        }
        Assert.Equal(await cluster.ExportAsync("state-hash", "--full"), await cluster.ExportAsync("state-hash"));
    }

    [PostgresTheory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public Task A_node_goes_on_from_a_clusters_snapshots(string version) => TradeOnAsync(version, "");

    [PostgresTheory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public Task A_node_goes_on_from_a_clusters_journal_alone(string version) =>
        TradeOnAsync(version, "DELETE FROM public.exchange_snapshots;");

    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public async Task Each_key_of_an_accounts_file_keeps_its_rights_after_another_is_added(string version)
    {
        using var release = new Release(version);
        Assert.Equal(0, (await release.Bench.RunAsync("account", "add", "newcomer")).Code);
        var (_, address) = await release.ServeAsync();

        foreach (var (account, role, key) in release.Keys)
            Assert.Equal((account, role), (account, await RoleAsync(address, new() { Account = account, Key = key })));
    }

    private static async Task<string> RoleAsync(string address, ExchangeClientOptions login)
    {
        try
        {
            await using var client = await ExchangeClient.ConnectAsync(address, login);
            var answer = await client.SubmitAsync(new HaltInstrument("A")).Soon();
            return answer[0].Kind == ReportKind.Halted ? "operator" : "trader";
        }
        catch (ExchangeException refusal) when (refusal.Error == ExchangeError.LoginRefused)
        {
            return "replaced";
        }
    }

    /// <summary>The release's clients resume their stored sessions, and then today's trade with old orders.</summary>
    private static async Task TradeOnAsync(string version, string sql)
    {
        using var release = new Release(version);
        await using var cluster = await RestoreAsync(release, sql);
        await cluster.StartAsync();

        await Playback.RunAsync(release.Lines("cluster.frames"), cluster.Address);
        foreach (var (step, answers) in Transcript.Steps(release.Lines("cluster-send.txt")))
            Assert.Equal(answers, await cluster.SendAsync(step));
    }

    private static async Task<ReleasedCluster> RestoreAsync(Release release, string then = "")
    {
        var cluster = await ReleasedCluster.CreateAsync(release);
        await cluster.RunSqlAsync(await File.ReadAllTextAsync(release.PathOf("cluster.sql")) + then);
        return cluster;
    }
}
