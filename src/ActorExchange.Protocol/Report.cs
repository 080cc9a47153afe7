using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Protocol;

/// <summary>Something that happened to one of an account's orders, or the answer to one of its commands.</summary>
public sealed record Report
{
    private readonly Uncompared<Fault> fault;

    /// <summary>What happened.</summary>
    public required ReportKind Kind { get; init; }

    /// <summary>The report's place in its account's stream from its partition, from 1 and without gaps.</summary>
    public long Sequence { get; init; }

    /// <summary>The part of a cluster that it comes from. On a single host it is 0.</summary>
    public int Partition { get; init; }

    /// <summary>When the command that caused it entered the exchange.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>The account that it is for.</summary>
    public required string Account { get; init; }

    /// <summary>The instrument, or null if there is none, as for the cancel of an unknown order.</summary>
    public string? Symbol { get; init; }

    /// <summary>The account's order. If the account traded with itself, the incoming one.</summary>
    public ulong OrderId { get; init; }

    /// <summary>That order's side. It means nothing where no order was found.</summary>
    public Side Side { get; init; }

    /// <summary>The price of the trade, or else the order's limit. Null for a market order or a rejection.</summary>
    public decimal? Price { get; init; }

    /// <summary>The quantity that traded, rested, waits, or was cancelled or removed.</summary>
    public decimal Quantity { get; init; }

    /// <summary>The order's open quantity afterwards, hidden part included. 0 for a rejection.</summary>
    public decimal Open { get; init; }

    /// <summary>Why the command was rejected or the order removed.</summary>
    public Reason Reason { get; init; }

    /// <summary>
    /// For a rejection, what to change, such as "150.25 is not a multiple of the tick, 1"; otherwise null. It is for
    /// people: its wording may change, and two reports are equal whatever their explanations.
    /// </summary>
    public string? Explanation => RejectionText.Of(this);

    /// <summary>In a trade, the resting order if it is this account's.</summary>
    public ulong? RestingId { get; init; }

    /// <summary>In a trade, the incoming order if it is this account's.</summary>
    public ulong? IncomingId { get; init; }

    /// <summary>In a trade, the count of the resting order's fills, from 1.</summary>
    public long ExecutionId { get; init; }

    /// <summary>Whether it is a trade in which the order was the resting one. An auction has no maker.</summary>
    public bool IsMaker => Kind == ReportKind.Traded && IncomingId is null && !IsAuction;

    /// <summary>Whether it is a trade of an auction, in which the sell stands as the resting order.</summary>
    public bool IsAuction { get; init; }

    /// <summary>In a trade on an instrument with assets, what the order paid.</summary>
    public Fee? Fee { get; init; }

    /// <summary>In such a trade of the account with itself, what the resting order paid.</summary>
    public Fee? OtherFee { get; init; }

    /// <summary>
    /// For a deposit, a withdrawal or a credit, whose balance it is. The ref is then in <see cref="OrderId"/>, and the
    /// amount in <see cref="Quantity"/>.
    /// </summary>
    public string? Holder => Balance?.Account;

    /// <summary>For a deposit, a withdrawal or a credit, the asset.</summary>
    public string? Asset => Balance?.Asset;

    internal BalanceName? Balance { get; init; }

    internal Fault Fault
    {
        get => fault.Value;
        init => fault = new(value);
    }

    // The same report has a fault when it is replayed, and none where an earlier version stored or sent it.
    private readonly record struct Uncompared<T>(T Value)
    {
        public bool Equals(Uncompared<T> other) => true;

        public override int GetHashCode() => 0;
    }
}
