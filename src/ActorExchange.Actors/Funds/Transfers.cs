using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Funds;

/// <summary>Every ref that has been spent, with what it was spent on and its answer.</summary>
internal sealed class Transfers
{
    public Dictionary<ulong, Transfer> ByRef { get; } = [];

    /// <summary>How many wallets are <see cref="Wallet.IsFunded"/>.</summary>
    public int Holders { get; set; }
}

internal readonly record struct Transfer(CommandKind Kind, BalanceName Balance, Amount Amount, Reason Answer);
