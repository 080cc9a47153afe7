using System.Net.Http.Json;
using System.Text.Json.Nodes;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Tests.Fix;

namespace ActorExchange.Tests.Commands;

public sealed class EveryGatewayTests : IDisposable
{
    private readonly Workbench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task Orders_from_HTTP_FIX_and_Akka_trade_with_each_other_and_every_view_agrees_after_a_kill()
    {
        await using var fix = new Initiator();
        var (host, fixAddress) = await bench.ServeFixAsync("--http-port", "0");
        await fix.LogOnAsync(fixAddress);
        using (var web = await HttpAsync(host, "web"))
        await using (var akka = await RemoteAsync(host, "akka"))
        {
            // Each of the three meets both others: web sells to FIX and to akka, and then FIX sells to akka.
            var order = new { id = 1, symbol = "A", side = "sell", price = 100, quantity = 10 };
            (await web.PostAsJsonAsync("api/orders", order)).EnsureSuccessStatusCode();
            await fix.AskAsync("35=D 11=buy 55=A 54=1 40=1 38=3", "150=0", "150=F 39=2");
            await fix.AskAsync("35=D 11=sell 55=A 54=2 40=2 44=101 38=5", "150=0");
            await akka.SubmitAsync(new PlaceOrder(1, "A", Side.Buy, 101, 9)).Soon();
            await akka.SubmitAsync(new PlaceOrder(2, "A", Side.Buy, 99, 4)).Soon();
        }

        host.Kill();
        await fix.DisconnectAsync();
        (host, fixAddress) = await bench.ServeFixAsync("--http-port", "0");
        await fix.LogOnAsync(fixAddress);

        await fix.ExpectAsync("11=sell 150=F 31=101 32=2 151=3");
        await fix.AskAsync("35=H 11=buy 55=A 54=1", "150=I 39=2 14=3 151=0 6=100");
        var fixId = (await fix.AskAsync("35=H 11=sell 55=A 54=2", "150=I 39=1 14=2 151=3 6=101"))[37];
        var snapshot = await fix.AskAsync("35=V 262=m 263=0 264=0 267=3 269=0 269=1 269=2 146=1 55=A", "35=W");
        Assert.Equal("269=0 270=99 271=4 269=1 270=101 271=3 269=2 270=101 271=2", snapshot.All(269, 270, 271));

        (string Account, string[] Open, decimal[] Fills)[] accounts =
            [("web", [], [3, 7]), ("CLIENT1", [$"{fixId} 101 3"], [3, 2]), ("akka", ["2 99 4"], [7, 2])];
        string[] trades = ["100 3", "100 7", "101 2"];
        foreach (var (account, open, fills) in accounts)
        {
            using var http = await HttpAsync(host, account);
            var book = await GetAsync(http, "api/books/A");
            Assert.Equal(["99 4"], Rows(book["bids"]!.AsArray(), "price", "quantity"));
            Assert.Equal(["101 3"], Rows(book["asks"]!.AsArray(), "price", "quantity"));
            Assert.Equal(trades, Rows((await GetAsync(http, "api/trades/A")).AsArray(), "price", "quantity"));
            Assert.Equal(open, Rows((await GetAsync(http, "api/orders")).AsArray(), "id", "price", "open"));

            await using var client = await RemoteAsync(host, account);
            var depth = await client.GetDepthAsync("A");
            Assert.Equal((new(99, 4), new(101, 3)), (Assert.Single(depth.Bids), Assert.Single(depth.Asks)));
            Assert.Equal(trades, (await client.GetTradesAsync("A")).Select(trade => $"{trade.Price} {trade.Quantity}"));
            Assert.Equal(open, (await client.GetOrdersAsync()).Select(own => $"{own.Id} {own.Price} {own.Open}"));
            var traded = (await client.GetReportsAsync(after: 0)).Where(report => report.Kind == ReportKind.Traded);
            Assert.Equal(fills, traded.Select(report => report.Quantity));
        }

        var exported = (await bench.RunAsync("export", "trades", "--format", "jsonl")).Output.Split('\n')[..^1];
        var rows = exported.Select(row => JsonNode.Parse(row));
        Assert.Equal(
            ["100 3 web CLIENT1", "100 7 web akka", "101 2 CLIENT1 akka"],
            Rows(rows, "price", "quantity", "resting_account", "incoming_account"));
    }

    private static async Task<HttpClient> HttpAsync(RunningProgram host, string account) =>
        new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(await host.LoggedAsync(@"HTTP API are at (\S+)\n")),
            DefaultRequestHeaders = { { "X-Account", account } },
        };

    private static async Task<ExchangeClient> RemoteAsync(RunningProgram host, string account) =>
        await ExchangeClient.ConnectAsync(await host.AddressAsync(), new() { Account = account });

    private static async Task<JsonNode> GetAsync(HttpClient http, string path) =>
        (await http.GetFromJsonAsync<JsonNode>(path))!;

    private static IEnumerable<string> Rows(IEnumerable<JsonNode?> rows, params string[] fields) =>
        rows.Select(row => string.Join(' ', fields.Select(field => row![field])));
}
