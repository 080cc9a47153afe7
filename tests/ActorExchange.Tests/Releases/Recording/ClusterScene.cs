using System.Diagnostics;
using System.Text.RegularExpressions;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Npgsql;

namespace ActorExchange.Tests.Releases;

/// <summary>Fills a cluster's database, dumps it after a kill, and records how its clients go on from there.</summary>
internal static partial class ClusterScene
{
    private static readonly string[] Symbols = ["A", "B", "C", "BTC-USD"];

    // '%' stands for the first digits of an id, and '$' for the symbol.
    private static readonly string[] Flow =
    [
        "alice S %01 $ 100 5;S %02 $ 100 9 show=2;S %03 $ 101 4 post;B %04 $ 90 3 until=2999-01-01T00:00:00Z;"
            + "B %05 $ MKT 1 stop=101;S %06 $ 80 2 stop=85;B %07 $ 95 2 stp=oldest;B %08 $ 100 1 post;"
            + "B %09 $ 100 1 stp=newest;B %10 $ 96 1;S %11 $ 96 1 stp=both;B %12 $ 91 4;M %12 92 5;B %13 $ 9 1;C %13;"
            + "B %14 $ 9 1 until=2001-01-01T00:00:00Z;B %15 $ 9.0001 1;C 404",
        "bob B %01 $ MKT 6;B %02 $ 100 2 ioc;B %03 $ 100 99 fok;B %04 $ 100 1 fok;B %05 $ 8 1;C * $;B %06 $ 92 1",
    ];

    public static async Task RecordAsync(Release release)
    {
        await using var cluster = await ReleasedCluster.CreateAsync(release);
        await cluster.StartAsync("exchange.snapshot-every = 1");
        using var proxy = new RecordingProxy(cluster.Address);

        // The first round, and alice's session, are in the snapshots. The second, and bob's, are only in the journal.
        var alice = await ExchangeClient.ConnectAsync(proxy.Address, release.LoginOf("alice"));
        await alice.SubmitAsync(new PlaceOrder(1, "A", Side.Buy, 70, 1));
        await TradeAsync(cluster, round: 1);
        await Task.Delay(TimeSpan.FromSeconds(2));
        await KillAsync(cluster, proxy);

        await cluster.StartAsync();
        proxy.Host = cluster.Address;
        await TradeAsync(cluster, round: 2);
        var bob = await ExchangeClient.ConnectAsync(proxy.Address, release.LoginOf("bob"));
        var expiry = DateTimeOffset.UtcNow.AddSeconds(10);
        await bob.SubmitAsync(new PlaceOrder(1, "B", Side.Buy, 70, 1) { Until = expiry });
        proxy.Host = null;
        await cluster.SendAsync("Łukasz S 1 A 92 1");
        await KillAsync(cluster, proxy);

        await File.WriteAllLinesAsync(release.PathOf("cluster.sql"), await DumpAsync(cluster.ConnectionString));
        foreach (var rows in (string[])["trades", "reports"])
            await File.WriteAllTextAsync(release.PathOf($"cluster-{rows}.csv"), await cluster.ExportRowsAsync(rows));
        await Wait.UntilAsync(() => DateTimeOffset.UtcNow > expiry);

        await cluster.StartAsync();
        proxy.Host = cluster.Address;
        await ResumeAsync(alice, bob);
        await using (var boss = await ExchangeClient.ConnectAsync(proxy.Address, release.LoginOf("boss")))
            await boss.SubmitAsync(new ResumeInstrument("H1"));
        await File.WriteAllLinesAsync(release.PathOf("cluster.frames"), await proxy.TakeAsync());
        await Transcript.RecordAsync(release.PathOf("cluster-send.txt"), cluster.SendAsync);
    }

    private static async Task TradeAsync(ReleasedCluster cluster, int round)
    {
        foreach (var (index, symbol) in Symbols.Index())
        {
            foreach (var step in Flow)
                await cluster.SendAsync(step.Replace("%", $"{round}{index}").Replace("$", symbol));
        }
        await cluster.SendAsync($"boss HALT H{round};HALT A;RESUME A");
    }

    private static async Task ResumeAsync(ExchangeClient alice, ExchangeClient bob)
    {
        await using (alice)
        await using (bob)
        {
            await ClientScenes.QueryAsync(alice, "A");
            await ClientScenes.QueryAsync(bob, "B");
            await using var watch = alice.WatchAsync("A").GetAsyncEnumerator();
            await watch.NextAsync();
            await alice.SubmitAsync(new PlaceOrder(1, "C", Side.Buy, 70, 1));
            await alice.SubmitAsync(new ModifyOrder(1, 71, 2));
            await bob.SubmitAsync(new PlaceOrder(2, "A", Side.Buy, 101, 12));
            await alice.SubmitAsync(new CancelOrder(1));
            await alice.SubmitAsync(new CancelOrder(404));
        }
    }

    private static async Task KillAsync(ReleasedCluster cluster, RecordingProxy proxy)
    {
        proxy.Host = null;
        cluster.Kill();
        await proxy.TakeAsync();
    }

    private static async Task<IEnumerable<string>> DumpAsync(string connectionString)
    {
        var database = new NpgsqlConnectionStringBuilder(connectionString);
        string[] arguments =
        [
            "--inserts", "--no-owner", "--no-privileges",
            $"--host={database.Host}", $"--port={database.Port}", $"--username={database.Username}", database.Database!,
        ];
        using var dump = new RunningProgram(
            new ProcessStartInfo("pg_dump", arguments) { Environment = { ["PGPASSWORD"] = database.Password } });
        var (code, sql, errors) = await dump.ExitAsync();
        Assert.True(code == 0, errors);
        return sql.Split('\n').Where(line => !NotPortableSql().IsMatch(line));
    }

    // Blank lines, comments, psql's own commands, and a setting that only the newest servers have.
    [GeneratedRegex(@"^($|--|\\|SET transaction_timeout)")]
    private static partial Regex NotPortableSql();
}
