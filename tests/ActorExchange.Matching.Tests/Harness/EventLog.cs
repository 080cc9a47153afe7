namespace ActorExchange.Matching.Tests.Harness;

/// <summary>Keeps each event as a short line for a test to expect, and with every field for comparing books.</summary>
internal sealed class EventLog : IBookListener
{
    public List<(string Line, object Fields)> Events { get; } = [];

    public void Rested(OrderKey key, Side side, long price, long open) =>
        Events.Add(($"{side.ToString()[0]} {Name(key)} {Text(price)} {Text(open)}", new Note(key, side, price, open)));

    public void Traded(in Trade trade) => Events.Add((
        $"E {Name(trade.Resting)} {Name(trade.Incoming)} {trade.ExecutionId} "
            + $"{Text(trade.Price)} {Text(trade.Quantity)}",
        trade));

    public void TradedInAuction(in Trade trade, long? buyLimit)
    {
        Assert.False(buyLimit < trade.Price);
        Traded(trade);
        Events[^1] = (Events[^1].Line, (trade, buyLimit));
    }

    public void RestedAtMarket(OrderKey key, Side side, long open) =>
        Events.Add(($"{side.ToString()[0]} {Name(key)} MKT {Text(open)}", new Note(key, side, null, open)));

    public void StopModified(OrderKey key, Side side, long? price, long open) =>
        Events.Add(($"M {Name(key)}", new Resizing(key, side, price, open)));

    public void PhaseChanged(TradingPhase phase) => Events.Add(($"P {phase}", phase));

    public void Cancelled(OrderKey key, Side side, long? price, long open) =>
        Events.Add(($"X {Name(key)}", new Ending(key, side, price, open)));

    public void Modified(OrderKey key, Side side, long price, long open) =>
        Events.Add(($"M {Name(key)}", new Resizing(key, side, price, open)));

    public void Waiting(OrderKey key, Side side, long? price, long open) =>
        Events.Add(($"W {Name(key)}", new Note(key, side, price, open)));

    public void Triggered(OrderKey key, Side side, long? price, long open) =>
        Events.Add(($"T {Name(key)}", new Note(key, side, price, open)));

    public void Removed(OrderKey key, Side side, long? price, long quantity, Reason reason) =>
        Events.Add(($"K {Name(key)} {Text(quantity)} {reason}", new Ending(key, side, price, quantity)));

    /// <summary>Adds what a command returned, if that was a rejection.</summary>
    public void Answer(OrderKey key, Reason reason)
    {
        if (reason != Reason.None)
            Events.Add(($"R {Name(key)} {reason}", reason));
    }

    public void Answer(OrderKey key, bool wasOpen) => Answer(key, wasOpen ? Reason.None : Reason.UnknownOrder);

    private static string Name(OrderKey key) => key.Account == 0 ? $"{key.Id}" : $"{key.Account}:{key.Id}";

    private static string Text(long number) => number switch
    {
        long.MaxValue => "max",
        > long.MaxValue - 1000 => $"max-{long.MaxValue - number}",
        < long.MinValue + 1000 => $"min+{number - long.MinValue}",
        _ => $"{number}",
    };

    internal sealed record Note(OrderKey Key, Side Side, long? Price, long Open);

    internal sealed record Resizing(OrderKey Key, Side Side, long? Price, long Open);

    internal sealed record Ending(OrderKey Key, Side Side, long? Price, long Open);
}
