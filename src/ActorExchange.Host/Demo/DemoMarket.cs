using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Host.Serving;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using Akka.Configuration;

namespace ActorExchange.Host.Demo;

/// <summary>Two ordinary clients, a market maker and a taker, that keep the demo's instruments moving.</summary>
internal sealed class DemoMarket : IAsyncDisposable
{
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(500);

    private static readonly Dictionary<string, decimal> FairPrices = new()
    {
        ["ACME"] = 184.50m,
        ["BTC-USD"] = 64_250m,
        ["EUR/USD"] = 1.0850m,
        ["GOLD"] = 2_410m,
    };

    private readonly CancellationTokenSource stop = new();

    public DemoMarket(ExchangeAccess exchange) => Running = RunAsync(exchange, stop.Token);

    /// <summary>Ends before the market is disposed only if it fails.</summary>
    public Task Running { get; }

    public static Config Settings(string? configPath) => Preset.Load("demo.conf", configPath);

    /// <summary>The instruments to simulate. It also funds both traders, so the maker must be an operator.</summary>
    public static async Task<List<SimulatedInstrument>> ListAsync(
        SimulatedTrader maker, SimulatedTrader taker, Random random)
    {
        var (bank, all) = (maker.Client, await maker.Client.GetInstrumentsAsync());
        var listed = all.Where(one => FairPrices.ContainsKey(one.Symbol)).ToList();
        var assets = listed.SelectMany(one => (Asset?[])[one.Base, one.Quote]).OfType<Asset>().Distinct();

        // Refs count down from the top, out of the way of a person who tries a deposit.
        var reference = ulong.MaxValue;
        foreach (var asset in assets)
        {
            foreach (var trader in (SimulatedTrader[])[maker, taker])
                await bank.SubmitAsync(new Deposit(reference--, trader.Client.Account, asset.Name, Stake(asset)));
        }
        return listed.ConvertAll(one => new SimulatedInstrument(one, FairPrices[one.Symbol], maker, taker, random)
        {
            HasAuctions = one.Symbol == "ACME",
        });
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }

    // A hundredth of all that can exist, which no run of bad luck uses up.
    private static decimal Stake(Asset asset) => asset.AmountOf((Asset.MaxUnits + 1) / 100).ToDecimal();

    private static async Task RunAsync(ExchangeAccess exchange, CancellationToken stop)
    {
        await using var maker = new SimulatedTrader(await LogInAsync("demo-maker"));
        await using var taker = new SimulatedTrader(await LogInAsync("demo-taker"));
        var instruments = await ListAsync(maker, taker, Random.Shared);
        using var timer = new PeriodicTimer(Pace);
        do
            await Task.WhenAll(instruments.Select(instrument => instrument.StepAsync()));
        while (await timer.WaitForNextTickAsync(stop));

        Task<ExchangeClient> LogInAsync(string account) =>
            exchange.ConnectAsync(new Identity(account, Role.Operator), cancellation: stop);
    }
}
