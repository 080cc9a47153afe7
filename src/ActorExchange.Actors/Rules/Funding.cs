using System.Numerics;
using System.Runtime.CompilerServices;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>
/// An instrument's assets and fees, and what the book's numbers are worth in them. Every result counts an asset's last
/// decimal place, and one that is too large for any balance is <see cref="long.MaxValue"/>.
/// </summary>
internal sealed record Funding
{
    /// <summary>The account that fees go to, and rebates come from.</summary>
    public const string FeeAccount = "fees";

    private readonly long lot, basePerLot, quotePerTickAndLot;

    public Funding(Amount tick, Amount lot, Asset traded, Asset quote, Amount makerFee, Amount takerFee)
    {
        (Base, Quote, MakerFee, TakerFee) = (traded, quote, makerFee, takerFee);
        (this.lot, basePerLot) = (lot.Units, traded.UnitsOf(lot));
        var (whole, rest) = BigInteger.DivRem(
            (BigInteger)tick.Units * lot.Units * BigInteger.Pow(10, quote.Decimals),
            BigInteger.Pow(10, tick.Scale + lot.Scale));
        quotePerTickAndLot = rest.IsZero && whole <= long.MaxValue ? (long)whole : Amount.OffStep;
    }

    public Asset Base { get; }

    public Asset Quote { get; }

    public Amount MakerFee { get; }

    public Amount TakerFee { get; }

    public bool FitsBase => basePerLot != Amount.OffStep;

    public bool FitsQuote => quotePerTickAndLot != Amount.OffStep;

    public static bool HaveSameAssets(Funding? one, Funding? other) =>
        (one?.Base, one?.Quote) == (other?.Base, other?.Quote);

    public Asset PaidBy(Side side) => side == Side.Buy ? Quote : Base;

    public Asset ReceivedBy(Side side) => side == Side.Buy ? Base : Quote;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long InBase(long quantity) => Times(LotsIn(quantity), basePerLot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long InQuote(long ticks, long quantity) => Times(Times(ticks, LotsIn(quantity)), quotePerTickAndLot);

    /// <summary>What an order holds, unless it is a market buy.</summary>
    public long HoldOf(Side side, long ticks, long quantity) =>
        side == Side.Buy ? InQuote(ticks, quantity) : InBase(quantity);

    /// <summary>An amount of the quote as the book's <see cref="Order.Spend"/>.</summary>
    public long SpendOf(long quote) => quote / quotePerTickAndLot;

    /// <summary>
    /// A trade's fees. The taker's, and a rebate, which is negative, are in what the taker receives. Any other of the
    /// maker's is in what the maker receives. In an auction the one that stands as the maker pays as a taker.
    /// </summary>
    public (long Maker, long Taker) FeesOf(Side taker, long ticks, long quantity, bool isAuction)
    {
        var (toBuyer, toSeller) = (InBase(quantity), InQuote(ticks, quantity));
        var (toTaker, toMaker) = taker == Side.Buy ? (toBuyer, toSeller) : (toSeller, toBuyer);
        return (
            isAuction ? ShareOf(toMaker, TakerFee) : ShareOf(IsRebate ? toTaker : toMaker, MakerFee),
            ShareOf(toTaker, TakerFee));
    }

    public Asset AssetOfMakerFee(Side taker, bool isAuction) =>
        IsRebate && !isAuction ? ReceivedBy(taker) : PaidBy(taker);

    private bool IsRebate => MakerFee.Units < 0;

    // Towards the exchange: a fee up, and a rebate down.
    private static long ShareOf(long units, Amount rate)
    {
        var one = 1L;
        for (var place = 0; place < rate.Scale; place++)
            one *= 10;
        var (share, rest) = Int128.DivRem(Math.BigMul(units, rate.Units), one);
        return (long)share + (rest > 0 ? 1 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Times(long left, long right) =>
        Math.BigMul(left, right, out var low) == 0 && low >= 0 ? low : long.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long LotsIn(long quantity) => lot == 1 ? quantity : quantity / lot;
}
