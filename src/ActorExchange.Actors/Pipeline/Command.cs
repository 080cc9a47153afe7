using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// A command in 40 bytes: all of a plain order, cancel or modify. Any other also has its whole form among its batch's
/// details.
/// </summary>
internal struct Command
{
    public ulong Id;
    public long PriceUnits, QuantityUnits;

    /// <summary>None if it names no symbol, or one that had no number yet.</summary>
    public InstrumentNumber Instrument;
    public int Account;
    public uint Origin;
    public CommandKind Kind;
    public CommandTraits Traits;
    public byte PriceScale, QuantityScale;

    public readonly Amount Price => Amount.FromParts(PriceUnits, PriceScale);

    public readonly Amount Quantity => Amount.FromParts(QuantityUnits, QuantityScale);

    public readonly Side Side => (Side)(Traits & CommandTraits.Sell);

    public readonly bool HasDetails => (Traits & CommandTraits.HasDetails) != 0;

    public readonly OrderKey Key => new(Account, Id);

    public readonly Sender Sender => new(Account, Origin);

    public readonly bool IsFromClient => Kind.IsFromClient();
}

[Flags]
internal enum CommandTraits : byte
{
    None = 0,
    Sell = (byte)Side.Sell,
    HasDetails = 2,
}

/// <summary>Who sent a command. Its gateway sets this; it is never taken from a client.</summary>
/// <param name="Account">The account's number.</param>
/// <param name="Origin">The session or socket connection.</param>
internal readonly record struct Sender(int Account, uint Origin)
{
    /// <summary>The one id space of the socket protocol, in which orders belong to connections.</summary>
    public const int SocketAccount = 0;
}
