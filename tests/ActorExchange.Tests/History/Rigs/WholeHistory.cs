using ActorExchange.Client;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.History;

/// <summary>Reads a history to its end.</summary>
internal static class WholeHistory
{
    /// <summary>Every page's rows, oldest first.</summary>
    public static async Task<List<T>> ReadAsync<T>(
        Func<HistoryQuery, Task<HistoryPage<T>>> ask, HistoryQuery? query = null)
    {
        var rows = new List<T>();
        query ??= new() { Limit = 1000 };
        do
        {
            var page = await ask(query);
            rows.AddRange(page.Rows);
            query = query with { Cursor = page.Next };
        }
        while (query.Cursor is not null);
        rows.Reverse();
        return rows;
    }

    /// <summary>All that an account can look up, on symbols S0, S1 and so on.</summary>
    public static async Task<List<object>> OfAsync(ExchangeClient client, int symbols)
    {
        var history = client.History;
        List<object> all =
        [
            .. await ReadAsync(query => history.GetOrdersAsync(query)),
            .. await ReadAsync(query => history.GetFillsAsync(query)),
        ];
        foreach (var symbol in Enumerable.Range(0, symbols).Select(number => $"S{number}"))
        {
            all.AddRange(await ReadAsync(query => history.GetTradesAsync(symbol, query)));
            foreach (var seconds in (int[])[1, 60, 3600])
                all.AddRange(
                    await ReadAsync(query => history.GetCandlesAsync(symbol, TimeSpan.FromSeconds(seconds), query)));
        }
        return all;
    }
}
