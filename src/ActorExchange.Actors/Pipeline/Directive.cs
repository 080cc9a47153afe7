using ActorExchange.Actors.Rules;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// A rare change that does not fit a command's struct. It is journaled, and acts before its batch's commands.
/// </summary>
internal abstract record Directive;

/// <summary>The host has started with these rules, and every earlier socket connection is gone.</summary>
internal sealed record HostStarted(TradingRules Rules) : Directive;

/// <summary>
/// An operator's change. It has a batch to itself, which enters when all before it have finished. So the registry
/// knows exactly which orders are open, and new rules hold from the next batch on.
/// </summary>
internal sealed record Amended(Amendment Amendment) : Directive
{
    /// <summary>The number of the account that it is about, if that has ever logged in.</summary>
    public int? Account { get; init; }

    /// <summary>Its asset or instrument is another partition's. If the instrument was here, it closes.</summary>
    public bool IsElsewhere { get; init; }

    public static Amended In(Partition partition, Amendment amendment) => new(amendment)
    {
        IsElsewhere = amendment switch
        {
            InstrumentAmendment { Terms: { } terms } => !partition.Holds(Symbol.From(terms.Symbol), terms.Base != null),
            AssetAmendment => !partition.HasLedger,
            _ => false,
        },
    };
}

internal sealed record SessionOpened(long Id, string Account, bool CancelOnDisconnect) : Directive;
