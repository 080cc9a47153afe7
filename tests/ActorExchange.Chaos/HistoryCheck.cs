using ActorExchange.Client;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using ActorExchange.Tests.History;

namespace ActorExchange.Chaos;

/// <summary>Keeps the history busy while the host is killed, and afterwards compares it with a rebuild.</summary>
internal sealed class HistoryCheck(string address, int symbols)
{
    private long rows;

    /// <summary>Each look-up makes the history write, so that most kills come inside a write or a merge.</summary>
    public async Task LookUpAsync(CancellationToken stop)
    {
        await using var client = await ExchangeClient.ConnectAsync(address, new() { Account = "reader" }, stop);
        while (!stop.IsCancellationRequested)
            await PatientlyAsync(
                () => client.History.GetTradesAsync("S0", new() { Limit = 1 }, CancellationToken.None));
    }

    /// <summary>The host must be down, and is down again afterwards.</summary>
    public async Task<List<string>> ProblemsAsync(HostProcess host, ScratchData data, IReadOnlyList<Trader> traders)
    {
        var survived = await ReadAsync(host, traders);
        await using (var store = await Store.OpenAsync(data.Options(isReadOnly: false)))
            await store.Journal().History.ClearAsync();
        var rebuilt = await ReadAsync(host, traders);
        rows = survived.Sum(all => all.Count);
        return
        [
            .. traders.Where((_, at) => !survived[at].SequenceEqual(rebuilt[at]))
                .Select(trader => $"{trader.Account}: the history differs from a rebuild"),
            .. traders.Where((trader, at) => !survived[at].Take(trader.Received.Count).SequenceEqual(trader.Received))
                .Select(trader => $"{trader.Account}: catching up gives other reports than it had"),
        ];
    }

    public override string ToString() => $"{rows} rows of history";

    private static async Task<T> PatientlyAsync<T>(Func<Task<T>> ask)
    {
        while (true)
        {
            try
            {
                return await ask();
            }
            catch (ExchangeException error) when (error.Error == ExchangeError.HistoryUnavailable)
            {
                // It is being rebuilt, and the host has waited a while already.
            }
        }
    }

    private async Task<List<List<object>>> ReadAsync(HostProcess host, IReadOnlyList<Trader> traders)
    {
        await host.StartAsync();
        var all = new List<List<object>>();
        foreach (var trader in traders)
        {
            await using var client =
                await ExchangeClient.ConnectAsync(address, new() { Account = trader.Account, ReportsAfter = 0 });
            var reports = client.ReadReportsAsync().Take(trader.Received.Count).ToListAsync().AsTask();
            var lookUps = PatientlyAsync(() => WholeHistory.OfAsync(client, symbols));
            await host.WhileAliveAsync(Task.WhenAll(reports, lookUps));
            all.Add([.. await reports, .. await lookUps]);
        }
        host.Kill();
        return all;
    }
}
