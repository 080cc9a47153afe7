using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Examples;

internal static class ClientExample
{
    public static async Task RunAsync(string address, Action<string> print)
    {
        #region docs
        await using var alice = await ExchangeClient.ConnectAsync(address, new() { Account = "alice" });
        await using var bob = await ExchangeClient.ConnectAsync(address, new() { Account = "bob" });

        await alice.SubmitAsync(new PlaceOrder(1, "GOOG", Side.Sell, Price: 2700, Quantity: 10));
        await bob.SubmitAsync(new PlaceOrder(1, "GOOG", Side.Buy, Price: null, Quantity: 4));
        print($"Best ask: {(await bob.GetDepthAsync("GOOG")).Asks[0].Price}");

        await foreach (var report in alice.ReadReportsAsync())
        {
            print($"{report.Kind} {report.Quantity} at {report.Price}, {report.Open} open");
            if (report.Kind == ReportKind.Traded)
                await alice.SubmitAsync(new CancelOrder(report.OrderId));
            if (report.Open == 0)
                break;
        }
        #endregion
    }
}
