using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Examples;

internal static class HistoryExample
{
    public static async Task RunAsync(string address, Action<string> print)
    {
        #region docs
        await using var alice = await ExchangeClient.ConnectAsync(address, new() { Account = "alice" });
        await alice.SubmitAsync(new PlaceOrder(1, "GOOG", Side.Sell, Price: 2700, Quantity: 10));
        await alice.SubmitAsync(new PlaceOrder(2, "GOOG", Side.Buy, Price: 2700, Quantity: 4));

        if (await alice.History.GetOrderAsync(1) is var (order, fills))
            print($"{order.Status}: {order.Filled} filled in {fills.Rows.Count} trade, {order.Open} open");

        var query = new HistoryQuery { From = DateTimeOffset.UtcNow.AddDays(-7) };
        do
        {
            var page = await alice.History.GetCandlesAsync("GOOG", TimeSpan.FromMinutes(5), query);
            foreach (var candle in page.Rows)
                print($"{candle.Volume} traded, closing at {candle.Close}");
            query = query with { Cursor = page.Next };
        }
        while (query.Cursor is not null);
        #endregion
    }
}
