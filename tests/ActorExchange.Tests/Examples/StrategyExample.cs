using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Examples;

internal static class StrategyExample
{
    public static async Task RunAsync(string address, Action<string> print)
    {
        #region docs
        const string Symbol = "ACME";
        await using var client = await ExchangeClient.ConnectAsync(
            address, new() { Account = "strategy", CancelOnDisconnect = true });
        var id = (ulong)DateTime.UtcNow.Ticks; // An id is spent for good, so each run needs new ones.

        var bought = await JoinQueueAsync(Side.Buy);
        var sold = await JoinQueueAsync(Side.Sell);
        print($"Profit: {sold - bought:0.00}");

        // Joins the best price on one side with 100 shares, and returns what they traded for.
        async Task<decimal> JoinQueueAsync(Side side)
        {
            Depth depth;
            while ((depth = await client.GetDepthAsync(Symbol, levels: 1)) is not { Bids: [_], Asks: [_] })
                await Task.Delay(10);
            var best = side == Side.Buy ? depth.Bids[0] : depth.Asks[0];
            await client.SubmitAsync(new PlaceOrder(++id, Symbol, side, best.Price, Quantity: 100));
            print($"{side} 100 at {best.Price}, behind {best.Quantity}");

            var value = 0m;
            await foreach (var report in client.ReadReportsAsync())
            {
                if (report.Kind == ReportKind.Rejected)
                    throw new InvalidOperationException(report.Explanation);
                if (report.Kind == ReportKind.Traded)
                    value += report.Price!.Value * report.Quantity;
                if (report.Open == 0)
                    break;
            }
            return value;
        }
        #endregion
    }
}
