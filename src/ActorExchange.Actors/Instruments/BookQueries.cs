using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Matching.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>Writes the rows that answer a question about one book.</summary>
internal readonly struct BookQueries(Book book, BookReporter reporter)
{
    public void Answer(Query query)
    {
        switch (query.Kind)
        {
            case QueryKind.GetAllOrders:
                foreach (var order in book.View.Orders())
                    reporter.Describe(order);
                break;
            case QueryKind.GetDepth or QueryKind.Watch:
                DescribeLevels(Side.Buy, query.Levels);
                DescribeLevels(Side.Sell, query.Levels);
                DescribePhase();
                break;
            case QueryKind.WatchOrders:
                // Without a feed the subscriber has left already.
                reporter.Feed?.Describe(book.View);
                DescribePhase();
                break;
            case QueryKind.GetInstruments:
                reporter.DescribeStatus(book);
                break;
            case QueryKind.GetTrades:
                reporter.DescribeTrades();
                break;
        }
    }

    private void DescribePhase()
    {
        if (book.Phase == TradingPhase.Call)
            reporter.Describe(book.FindCrossing());
        reporter.DescribeStatus(book);
    }

    private void DescribeLevels(Side side, int count)
    {
        foreach (var level in book.View.Levels(side).Take(count))
            reporter.LevelChanged(side, level.Price, level.Quantity);
    }
}
