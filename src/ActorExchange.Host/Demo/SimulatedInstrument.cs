using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Demo;

/// <summary>
/// One instrument's wandering price, and the orders that follow it. The maker asks the exchange what it has open, so it
/// recovers from whatever a person does to the book, and never has more than its quota.
/// </summary>
internal sealed class SimulatedInstrument(
    Instrument instrument, decimal fairPrice, SimulatedTrader maker, SimulatedTrader taker, Random random)
{
    public const int QuotesOnEachSide = 24;

    private const int QuoteRangeTicks = 16, TakerReachTicks = 4;

    // In steps: a call of 20 seconds after the first 40, and again every three minutes.
    private const int CallStarts = 80, CallEnds = 120, CallsEvery = 360;

    // Both in ticks. The trend makes runs, and the pull on the offset keeps the price near its start for ever.
    private double offset, trend;
    private int step;

    public bool HasAuctions { get; init; }

    private bool IsInCall => HasAuctions && step is >= CallStarts and < CallEnds;

    private long FairTicks => (long)(fairPrice / instrument.Tick) + (long)offset;

    public async Task StepAsync()
    {
        step = (step + 1) % CallsEvery;
        if (HasAuctions)
            await RunAuctionAsync();
        trend = (0.85 * trend) + (0.9 * Noise());
        offset = (0.999 * offset) + trend + Noise();
        var open = await maker.Client.GetOrdersAsync(instrument.Symbol);
        await QuoteAsync(open);
        if (random.NextDouble() < 0.8)
            await TakeAsync(random.NextDouble() < 0.5 + (trend / 3) ? Side.Buy : Side.Sell);
    }

    private static int Direction(Side side) => side == Side.Buy ? 1 : -1;

    private double Noise() => random.NextDouble() - random.NextDouble();

    private async Task RunAuctionAsync()
    {
        if (step == CallStarts)
            await maker.Client.SubmitAsync(new StartAuction(instrument.Symbol));
        if (step != CallEnds)
            return;
        await taker.Client.FlushAsync();
        await maker.Client.SubmitAsync(new Uncross(instrument.Symbol));
        await taker.Client.SubmitAsync(new CancelAllOrders(instrument.Symbol));
    }

    private async Task QuoteAsync(IReadOnlyList<WorkingOrder> open)
    {
        var byFreshness = open.ToLookup(order => IsInRange(order) && random.Next(30) > 0);
        foreach (var stale in byFreshness[false])
            await maker.Client.PostAsync(new CancelOrder(stale.Id));
        foreach (var side in (Side[])[Side.Buy, Side.Sell])
        {
            // Half of what is missing goes near the touch, where the taker has eaten it.
            for (var count = byFreshness[true].Count(order => order.Side == side); count < QuotesOnEachSide; count++)
            {
                var away = 1 + random.Next(count % 2 == 0 ? QuoteRangeTicks : QuoteRangeTicks / 4);
                await maker.PlaceAsync(Order(side, -away, lots: 5 + random.Next(60)));
            }
        }
        await maker.Client.FlushAsync();
    }

    private bool IsInRange(WorkingOrder order) =>
        Direction(order.Side) * (FairTicks - (order.Price / instrument.Tick)) is >= 1 and <= QuoteRangeTicks;

    private async Task TakeAsync(Side side)
    {
        var lots = 1 + (int)(70 * Math.Pow(random.NextDouble(), 3));
        var order = Order(side, TakerReachTicks, lots);
        await taker.PlaceAsync(IsInCall ? order : order with { TimeInForce = TimeInForce.ImmediateOrCancel });
    }

    private PlaceOrder Order(Side side, int ticksPastFair, int lots) => new(
        Id: 0,
        instrument.Symbol,
        side,
        (FairTicks + (Direction(side) * ticksPastFair)) * instrument.Tick,
        lots * instrument.Lot);
}
