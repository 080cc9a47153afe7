using System.Diagnostics;
using ActorExchange.Client;
using ActorExchange.Persistence;

namespace ActorExchange.Tests.Durability;

public sealed class DurableHostTests : DurableTest
{
    private const string EndTheLockHolder = """
        SELECT count(pg_terminate_backend(pid, 60000)) FROM pg_stat_activity
        WHERE datname = current_database() AND pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')
        """;

    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task A_killed_host_comes_back_with_its_orders(Engine engine)
    {
        var site = await SiteAsync(engine);
        var (host, address) = await site.ServeAsync();
        Assert.Contains($"the journal is in {(engine == Engine.Sqlite ? "/" : "PostgreSQL")}", host.Errors);
        await SendToAsync(address, "S 1 A 9 5");
        host.Kill();

        // Closing a writable connection would fold the log that the kill has left into the file.
        var before = await site.FingerprintAsync();
        site.Configure("exchange.instruments.A.tick = 2");
        var (code, _, errors) = await site.RunAsync("serve", "--port", "0");
        Assert.Equal(2, code);
        Assert.StartsWith("exchange: the settings of A conflict with open order 1", errors);
        Assert.Equal(before, await site.FingerprintAsync());

        Assert.Equal(["E - 2 1 9 5"], await TradeAsync(site, "B 2 A 9 5"));
    }

    [Fact]
    public async Task An_orderly_stop_saves_a_snapshot_only_after_enough_work()
    {
        var site = await SiteAsync();
        foreach (var (count, isSaved) in new[] { (10, false), (20_000, true) })
        {
            var (host, address) = await site.ServeAsync();
            await SendToAsync(address, string.Join(';', new OrderFlow(seed: 1, symbols: 2).Take(count)));
            host.Signal("TERM");

            Assert.Equal(0, (await host.ExitAsync()).Code);
            await using var store = await Store.OpenAsync(site.Options(isReadOnly: true));
            var snapshot = await store.Journal().LoadSnapshotAsync();
            Assert.Equal(isSaved, snapshot is not null);
            Assert.Equal(isSaved, !await store.Journal().ReadAsync(snapshot?.Position ?? 0).AnyAsync());
        }
        Assert.Equal(
            ["history.db", "journal.db", "lock", "snapshots.db"],
            Directory.GetFiles(site.Data).Select(Path.GetFileName).Order());
        if (!OperatingSystem.IsWindows())
            Assert.Equal("700", Convert.ToString((int)File.GetUnixFileMode(site.Data), 8));
    }

    [LinuxFact]
    public async Task A_host_in_memory_writes_nothing_and_an_engine_loads_no_persistence()
    {
        using var bench = new Workbench();
        var engine = bench.Start("engine", "socket");
        var (host, _) = await bench.ServeAsync();
        using var client = await CourseClient.ConnectAsync(bench.PathOf("socket"));
        client.Send('B', 1, "A", 9, 5);
        await engine.LinesAsync(1);

        Assert.Contains("Running in memory", host.Errors);
        Assert.False(Directory.Exists(bench.PathOf("exchange-data")));
        Assert.Contains("Akka.dll", File.ReadAllText($"/proc/{engine.Id}/maps"));
        Assert.DoesNotMatch(
            "(?i)Persistence.*dll|sqlite|Npgsql|linq2db|Fix\\.dll", File.ReadAllText($"/proc/{engine.Id}/maps"));
    }

    [LinuxFact]
    public async Task A_file_that_cannot_grow_stops_the_host_with_the_cause()
    {
        var site = await SiteAsync();
        var (host, address) = await site.ServeAsync();
        var client = await ConnectAsync(address);
        await SendAsync(client, "B 1 A 9 5");
        var size = new FileInfo(site.FileOf("journal.db-wal")).Length;
        using (var limit = Process.Start("prlimit", ["--pid", $"{host.Id}", $"--fsize={size}"]))
            await limit.WaitForExitAsync();

        await AssertStopsAsync(host, client, @"journal\.db: cannot write entry 4: .*disk");

        Assert.Equal(["X 1 A", "X 2 R"], await TradeAsync(site, "C 1;C 2"));
    }

    [Theory]
    [On(Engine.Postgres, EndTheLockHolder, "lost the connection that holds its lock: .*")]
    [On(Engine.Postgres, "ALTER TABLE exchange_journal ADD CHECK (sequence_number < 4)", "cannot write entry 4: .*")]
    public async Task A_lost_lock_or_a_refused_write_stops_the_host(Engine engine, string fault, string cause)
    {
        var site = await SiteAsync(engine);
        site.Configure($"host.storage.postgres = \"Password=hunter2;{site.Postgres}\"\nhost.log-level = debug");
        var (host, address) = await site.ServeAsync();
        var client = await ConnectAsync(address);
        await SendAsync(client, "B 1 A 9 5");

        await site.SqlAsync(fault);
        if (fault == EndTheLockHolder)
            await host.ExitAsync();

        await AssertStopsAsync(host, client, cause);
        Assert.DoesNotContain("hunter2", host.Errors);
    }

    private static Task<ExchangeClient> ConnectAsync(string address) =>
        ExchangeClient.ConnectAsync(address, new() { Account = "ann", ReconnectTimeout = TimeSpan.Zero });

    private static async Task SendToAsync(string address, string commands)
    {
        await using var client = await ExchangeClient.ConnectAsync(address);
        await SendAsync(client, commands);
    }

    private static async Task AssertStopsAsync(RunningProgram host, ExchangeClient client, string cause)
    {
        await Assert.ThrowsAsync<ActorExchange.Protocol.ExchangeException>(() => SendAsync(client, "B 2 A 9 5"));
        await client.DisposeAsync();
        var (code, _, errors) = await host.ExitAsync();
        Assert.Equal(1, code);
        Assert.Matches($"^exchange: .*{cause}", errors.TrimEnd().Split('\n')[^1]);
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "needs /proc and prlimit";
    }
}
