using ActorExchange.Actors;
using ActorExchange.Actors.Settings;
using ActorExchange.Host.Demo;

namespace ActorExchange.Tests.Http;

public sealed class DemoTests : ExchangeTest
{
    [Fact]
    public async Task The_simulated_market_stays_two_sided_and_bounded_after_someone_sweeps_it()
    {
        var exchange = await StartAsync(new ExchangeParts(new ExchangeSettings(DemoMarket.Settings(null))));
        var maker = Own(new SimulatedTrader(await LogInAsync(exchange, "maker")));
        var taker = Own(new SimulatedTrader(await LogInAsync(exchange, "taker")));
        var person = await LogInAsync(exchange, "person");
        var instruments = await DemoMarket.ListAsync(maker, taker, new Random(1));

        var sawAuction = false;
        for (var round = 0; round < 200; round++)
        {
            if (round == 60)
            {
                var sweeps = await SendAsync(person, "B 1 ACME MKT 1000000;CREDIT person GOLD 900;S 2 GOLD MKT 1000");
                Assert.Equal(2, sweeps.Count(line => line.EndsWith("unfilled", StringComparison.Ordinal)));
            }
            foreach (var instrument in instruments)
                await instrument.StepAsync();
            sawAuction |= (await person.GetDepthAsync("ACME")).Indicative is not null;
        }

        Assert.True(sawAuction);
        Assert.Equal(4, instruments.Count);
        Assert.InRange((await maker.Client.GetOrdersAsync()).Count, 100, 4 * 2 * SimulatedInstrument.QuotesOnEachSide);
        Assert.Empty(await taker.Client.GetOrdersAsync());
        foreach (var symbol in (await person.GetInstrumentsAsync()).Select(instrument => instrument.Symbol))
        {
            Assert.True(await person.GetDepthAsync(symbol) is { Bids.Count: >= 5, Asks.Count: >= 5 });
            Assert.InRange((await person.GetTradesAsync(symbol)).DistinctBy(trade => trade.Price).Count(), 5, 100);
        }
    }
}
