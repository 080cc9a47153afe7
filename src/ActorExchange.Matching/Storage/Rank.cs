namespace ActorExchange.Matching.Storage;

/// <summary>A price as one side orders it: the lower the rank, the better. So both sides share their code.</summary>
internal static class Rank
{
    /// <summary>A market order's limit, which every price is within.</summary>
    public const ulong Worst = ulong.MaxValue;

    public static ulong Of(Side side, long price) => (ulong)price ^ Flip(side);

    public static long ToPrice(Side side, ulong rank) => (long)(rank ^ Flip(side));

    public static Side Opposite(this Side side) => (Side)((int)side ^ 1);

    // Flipping the sign bit (asks) keeps the order of prices, and flipping all the others (bids) reverses it.
    private static ulong Flip(Side side) => long.MaxValue + (ulong)side;
}
