using ActorExchange.Matching;

namespace ActorExchange.Tests.Examples;

internal static class BookExample
{
    public static void Run(Action<string> print)
    {
        #region docs
        var book = new OrderBook(new Tape(print));
        book.Submit(new Order(new OrderKey(Account: 1, Id: 1), Side.Sell, Price: 100, Quantity: 10) { Show = 4 });
        book.Submit(new Order(new OrderKey(Account: 2, Id: 1), Side.Buy, Price: null, Quantity: 5));
        print($"{book.QuantityAt(Side.Sell, 100)} shown at {book.BestPrice(Side.Sell)}");
        #endregion
    }

    #region docs
    private sealed class Tape(Action<string> print) : IBookListener
    {
        public void Traded(in Trade trade) => print($"{trade.Quantity} traded at {trade.Price}");
    }
    #endregion
}
