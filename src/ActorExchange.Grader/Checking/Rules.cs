namespace ActorExchange.Grader.Checking;

/// <summary>Says whether a line may come next, as the answer to a given command.</summary>
internal sealed class Rules(Ledger ledger, CheckOptions options)
{
    public Violation? Check(in OutputLine line, SentCommand sent)
    {
        if (sent.IsAnswered)
            return new(Rule.AnsweredOnce, $"'{sent.Command}' is already answered in full");
        if (sent.Previous is { IsAnswered: false, Command: var earlier })
            return new(Rule.ClientOrder, $"'{earlier}' ({earlier.Place}) was sent first and is not yet answered");

        return sent switch
        {
            SentOrder order when line.Outcome == Outcome.Traded => CheckTrade(line, order),
            SentOrder order => CheckRest(line, order),
            _ => CheckCancel(line, sent),
        };
    }

    private static Violation? CheckRest(in OutputLine line, SentOrder order)
    {
        if (order.IsBuy != (line.Outcome == Outcome.BuyRested)
            || line.Symbol != order.Command.Symbol || line.Price != order.Price)
            return new(Rule.RestAsSent, $"order {order.Id} was sent with another side, symbol or price");
        if (line.Count != order.Open)
            return new(Rule.RestCount, $"order {order.Id} has {order.Open} left, not {line.Count}");
        if (order.Book.Opposite(order).Min is { } best && order.Accepts(best.Price))
            return new(Rule.NoCrossedBook, $"order {order.Id} rests though it can trade with order {best.Id}");
        return null;
    }

    private Violation? CheckTrade(in OutputLine line, SentOrder incoming)
    {
        var resting = ledger.Order(line.RestingId);
        if (resting is not { IsResting: true } || resting.Book != incoming.Book || resting.IsBuy == incoming.IsBuy)
            return new(Rule.TradeWithResting, $"order {line.RestingId} does not rest on the other side of this book");
        if (!incoming.Accepts(resting.Price))
            return new(Rule.LimitPrice, $"order {resting.Id} at {resting.Price} is past the limit of {incoming.Price}");
        if (CheckPriority(resting, incoming.Book.Opposite(incoming)) is { } violation)
            return violation;
        if (line.Price != resting.Price)
            return new(Rule.TradePrice, $"order {resting.Id} rests at {resting.Price}, not {line.Price}");
        if (Math.Min(resting.Open, incoming.Open) is var count && line.Count != count)
            return new(Rule.TradeCount, $"these orders trade {count}, not {line.Count}");
        if (line.ExecutionId != resting.Fills + 1)
            return new(Rule.ExecutionId, $"this is fill {resting.Fills + 1} of its order, not {line.ExecutionId}");
        return null;
    }

    private static Violation? CheckPriority(SentOrder resting, SortedSet<SentOrder> side)
    {
        var best = side.Min!;
        if (best == resting)
            return null;
        if (best.Price != resting.Price)
            return new(Rule.PricePriority, $"order {best.Id} has a better price than order {resting.Id}");

        return side.TakeWhile(order => order != resting).FirstOrDefault(order => MustLead(order, resting)) is { } first
            ? new(Rule.TimePriority, $"order {first.Id} rested before order {resting.Id}")
            : null;
    }

    // Orders of two connections that rested at one time may stand either way round, until one of them trades.
    private static bool MustLead(SentOrder ahead, SentOrder behind) =>
        ahead.RestTime != behind.RestTime || ahead.Command.Client == behind.Command.Client || ahead.Fills > 0;

    private Violation? CheckCancel(in OutputLine line, SentCommand cancel)
    {
        var accepted = line.Outcome == Outcome.CancelAccepted;
        if (ledger.Order(line.Id) is not { IsResting: true } order)
            return accepted ? new(Rule.CancelAccepted, $"order {line.Id} is not in the book") : null;
        if (!options.AnyClientMayCancel && order.Command.Client != cancel.Command.Client)
            return accepted ? new(Rule.CancelOwner, $"order {line.Id} belongs to another connection") : null;
        return accepted ? null : new(Rule.CancelRejected, $"order {line.Id} is in the book");
    }
}
