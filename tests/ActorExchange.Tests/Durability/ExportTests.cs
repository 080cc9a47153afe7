using System.Security.Cryptography;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorExchange.Protocol.Operating;

namespace ActorExchange.Tests.Durability;

public sealed partial class ExportTests : DurableTest
{
    [Theory, On(Engine.Sqlite), On(Engine.Postgres)]
    public async Task Reports_are_exported_as_the_client_saw_them_while_the_host_runs(Engine engine)
    {
        var site = await SiteAsync(engine);
        var exchange =
            await StartAsync(Parts("snapshot-every = 200") with { Journal = (await OpenAsync(site)).Journal() });
        var (ann, bob) = (await LogInAsync(exchange, "ann"), await LogInAsync(exchange, "bob"));
        foreach (var lines in new OrderFlow(seed: 1, symbols: 2).Take(600).Chunk(50).Index())
            await SendAsync(lines.Index % 2 == 0 ? ann : bob, string.Join(';', lines.Item));
        var last = (await bob.Session.SubmitAsync(Parse("C *")))[^1].Sequence;
        var seen = (await bob.ReadReportsAsync().NextAsync((int)last)).Where(report => report.Symbol == "S1").ToList();

        var rows = await ExportAsync(site, "reports", "--account", "bob", "--symbol", "S1", "--format", "jsonl");

        Assert.NotEmpty(seen);
        Assert.Equal(
            seen.Select(report => (report.Sequence, report.Time,
                $"{report.RestingId}/{report.IncomingId} {report.Open}")),
            rows.Select(row => JsonSerializer.Deserialize<JsonElement>(row)).Select(row => (
                row.GetProperty("sequence").GetInt64(),
                row.GetProperty("time").GetDateTimeOffset(),
                $"{row.GetProperty("resting_id")}/{row.GetProperty("incoming_id")} {row.GetProperty("open")}")));
    }

    [Fact]
    public async Task Text_stays_text_and_numbers_stay_exact()
    {
        var site = await SiteAsync();
        const string Settings = """instruments { "=A,1" { tick = 0.000000001, min-price = -999999999 } }""";
        var exchange = await StartAsync(Parts(Settings) with { Journal = (await OpenAsync(site)).Journal() });
        await SendAsync(
            await LogInAsync(exchange, "@\"x\""), $"S {ulong.MaxValue} \"=A,1\" -123456789.123456789 5");
        await SendAsync(await LogInAsync(exchange, "-\u00E9"), "B 1 \"=A,1\" 0 2");

        var (csv, json) = (ExportAsync(site, "trades"), ExportAsync(site, "trades", "--format", "jsonl"));

        Assert.Equal(
            [
                "time,symbol,price,quantity,incoming_side,execution_id,"
                    + "resting_account,resting_id,incoming_account,incoming_id",
                "T,\"'=A,1\",-123456789.123456789,2,buy,1,\"'@\"\"x\"\"\",18446744073709551615,\"'-\u00E9\",1",
            ],
            WithoutTimes(await csv));
        var row = JsonSerializer.Deserialize<JsonElement>(Assert.Single(await json));
        string[] names = ["symbol", "price", "resting_account", "resting_id", "incoming_account"];
        Assert.Equal(
            ["=A,1", "-123456789.123456789", "@\"x\"", "18446744073709551615", "-\u00E9"],
            names.Select(name => row.GetProperty(name).GetString()));
    }

    [Fact]
    public async Task A_trader_gets_only_their_own_view_and_an_operator_everything()
    {
        var site = await SiteAsync();
        var exchange = await StartAsync(Parts() with { Journal = (await OpenAsync(site)).Journal() });
        await SendAsync(await LogInAsync(exchange, "bob"), "S 7 A 9 5;B 8 A 9 1");
        await SendAsync(await LogInAsync(exchange, "ann"), "B 1 A 9 2");
        site.Configure($$"""
            exchange.accounts.ann.key-hash = "{{Keys.Hash("ann")}}"
            exchange.accounts.boss { key-hash = "{{Keys.Hash("boss")}}", operator = on }
            """);
        foreach (var key in new[] { "ann", "boss", "wrong" })
            site.Bench.Write(key, key);

        Assert.Equal(["T,\"A\",9,2,buy,2,,,\"ann\",1"], await RowsAsync("trades", "--key-file", "ann"));
        Assert.Equal(["\"ann\",1,T,traded,\"A\",1,buy,9,2,0,,,1,2,0"], await RowsAsync("reports", "--key-file", "ann"));
        Assert.Equal(
            ["T,\"A\",9,1,buy,1,\"bob\",7,\"bob\",8", "T,\"A\",9,2,buy,2,\"bob\",7,\"ann\",1"],
            await RowsAsync("trades", "--key-file", "boss"));
        await AssertRefusedAsync(site, "needs a key", "trades");
        await AssertRefusedAsync(site, "the key is no account's", "trades", "--key-file", "wrong");
        await AssertRefusedAsync(site, "needs an operator's key", "reports", "--key-file", "ann", "--account", "bob");

        async Task<string[]> RowsAsync(params string[] arguments) =>
            WithoutTimes(await ExportAsync(site, arguments))[1..];
    }

    [Fact]
    public async Task The_state_hash_is_the_same_both_ways_and_reading_changes_nothing()
    {
        var site = await SiteAsync();
        await AssertRefusedAsync(site, "holds no exchange data", "state-hash");
        Assert.False(Directory.Exists(site.Data));
        await TradeAsync(site, "B 1 A 9 5", snapshot: true);
        await TradeAsync(site, "S 2 A 9 1");
        var before = await site.FingerprintAsync();
        string[] hash = [Convert.ToHexStringLower(SHA256.HashData(await RecoverAsync(site, isFull: true)))];

        Assert.Equal(hash, await ExportAsync(site, "state-hash"));
        Assert.Equal(hash, await ExportAsync(site, "state-hash", "--full"));
        Assert.Equal(before, await site.FingerprintAsync());

        await site.SqlAsync("DELETE FROM exchange_journal WHERE sequence_number = 2");
        await AssertRefusedAsync(site, "entry 2 is missing", "state-hash", "--full");
    }

    private static async Task<string[]> ExportAsync(Site site, params string[] arguments)
    {
        var (code, output, errors) = await site.RunAsync(["export", .. arguments]);
        Assert.Equal((0, ""), (code, errors));
        return output.Split('\n')[..^1];
    }

    private static async Task AssertRefusedAsync(Site site, string cause, params string[] arguments)
    {
        var (code, output, errors) = await site.RunAsync(["export", .. arguments]);
        Assert.Equal((1, ""), (code, output));
        Assert.Contains(cause, errors);
    }

    private static string[] WithoutTimes(string[] rows) => [.. rows.Select(row => Time().Replace(row, "T"))];

    [GeneratedRegex(@"\d{4}-\d\d-\d\dT[\d:.]{16}Z")]
    private static partial Regex Time();
}
