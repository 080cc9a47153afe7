using ActorExchange.Client;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Demo;

/// <summary>A client that numbers its orders, and reads its reports only so that they do not pile up.</summary>
internal sealed class SimulatedTrader(ExchangeClient client) : IAsyncDisposable
{
    private readonly Task reading = client.ReadReportsAsync().LastOrDefaultAsync().AsTask();
    private ulong lastId;

    public ExchangeClient Client => client;

    public ValueTask PlaceAsync(PlaceOrder order) =>
        client.PostAsync(order with { Id = Interlocked.Increment(ref lastId) });

    public async ValueTask DisposeAsync()
    {
        await client.DisposeAsync();
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
