using System.Globalization;
using System.Numerics;
using QuickFix.Fields;

namespace ActorExchange.Gateways.Fix.Orders;

internal enum OrderStage
{
    /// <summary>The exchange has not answered yet.</summary>
    Pending = 0,

    /// <summary>A stop that has not triggered.</summary>
    Waiting = 1,
    Working = 2,
    Cancelled = 3,
    Expired = 4,
    Rejected = 5,
}

/// <summary>An order as FIX knows it: by its total quantity, its fills and its latest ClOrdID.</summary>
internal sealed record FixOrder
{
    // Every price and quantity is a whole number of these.
    private const long PartsOfOne = 1_000_000_000_000_000_000;

    /// <summary>The number of the request that placed it.</summary>
    public required long Number { get; init; }

    /// <summary>Its id at the exchange, or null if the gateway rejected it.</summary>
    public long? Id { get; set; }

    public required string ClOrdId { get; set; }

    public required OrderTerms Terms { get; set; }

    /// <summary>Where its reports go.</summary>
    public Route? Route { get; set; }

    public OrderStage Stage { get; set; }

    public decimal CumQty { get; set; }

    /// <summary>The sum of price times quantity, in parts squared. No fixed-size number holds it exactly.</summary>
    public string Notional { get; set; } = "0";

    public decimal LeavesQty => Stage <= OrderStage.Working ? Terms.Quantity - CumQty : 0;

    public bool IsFinished => Stage != OrderStage.Pending && LeavesQty == 0;

    public char Status => Stage switch
    {
        OrderStage.Pending => OrdStatus.PENDING_NEW,
        OrderStage.Cancelled => OrdStatus.CANCELED,
        OrderStage.Expired => OrdStatus.EXPIRED,
        OrderStage.Rejected => OrdStatus.REJECTED,
        _ => CumQty == 0 ? OrdStatus.NEW : LeavesQty > 0 ? OrdStatus.PARTIALLY_FILLED : OrdStatus.FILLED,
    };

    /// <summary>Rounded to 18 places, and worked out afresh each time so that no error adds up.</summary>
    public decimal AveragePrice()
    {
        if (CumQty == 0)
            return 0;
        var (notional, quantity) = (ParseNotional(), Parts(CumQty));
        var average = (notional + (notional.Sign * quantity / 2)) / quantity;
        return (decimal)(average / PartsOfOne) + ((decimal)(average % PartsOfOne) / PartsOfOne);
    }

    public void Fill(decimal price, decimal quantity)
    {
        CumQty += quantity;
        Notional = (ParseNotional() + (Parts(price) * Parts(quantity))).ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Makes what has traded the whole order. If nothing has, it is cancelled and not filled.</summary>
    public void EndAtCumQty()
    {
        Terms = Terms with { Quantity = CumQty };
        if (CumQty == 0)
            Stage = OrderStage.Cancelled;
    }

    private static BigInteger Parts(decimal number) =>
        (new BigInteger(number) * PartsOfOne) + new BigInteger(number % 1 * PartsOfOne);

    private BigInteger ParseNotional() => BigInteger.Parse(Notional, CultureInfo.InvariantCulture);
}
