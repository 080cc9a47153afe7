using System.Runtime.CompilerServices;
using ActorExchange.Matching.Storage;

namespace ActorExchange.Matching;

// The caller's clock, and the orders that run out on it.
public sealed partial class OrderBook
{
    private long now = long.MinValue;

    // The slots of the expiring orders' extras.
    private IndexedHeap<Expiry>? expiries;

    /// <summary>Moves the clock forward, and removes the resting and waiting orders whose time has come.</summary>
    /// <param name="now">The time, in the unit of <see cref="Order.Until"/>. An earlier time changes nothing.</param>
    /// <remarks>
    /// Orders are removed as <see cref="Reason.Expired"/> by time, then account, then id. A valid order that is
    /// submitted at or after its time is accepted and removed at once, without trading.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(long now)
    {
        this.now = Math.Max(this.now, now);
        while (this.expiries is { Count: > 0 } expiries && expiries.FirstKey.Until <= now)
            Remove(expiries.FirstKey.Key, Reason.Expired);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasExpired(in Order order) => order.Until is { } until && until <= now;

    private readonly record struct Expiry(long Until, OrderKey Key) : IComparable<Expiry>
    {
        public int CompareTo(Expiry other)
        {
            if (Until != other.Until)
                return Until.CompareTo(other.Until);
            return Key.Account != other.Key.Account
                ? Key.Account.CompareTo(other.Key.Account)
                : Key.Id.CompareTo(other.Key.Id);
        }
    }
}
