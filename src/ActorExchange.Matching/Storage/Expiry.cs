namespace ActorExchange.Matching.Storage;

/// <summary>When an order runs out. Ties go by account and then id, and never by slot.</summary>
internal readonly record struct Expiry(long Until, OrderKey Key, int Slot) : IComparable<Expiry>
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
