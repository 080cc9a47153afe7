using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>Something that an account asks the exchange to do. Each gets at least one <see cref="Report"/>.</summary>
public abstract record Command
{
    private protected Command()
    {
    }

    internal abstract PackedCommand Pack();
}

/// <summary>Cancels a resting or waiting order.</summary>
/// <param name="Id">The order.</param>
public sealed record CancelOrder(ulong Id) : Command
{
    /// <summary>Whether it is rejected unless this very session placed the order.</summary>
    internal bool IfOwn { get; init; }

    internal override PackedCommand Pack() =>
        new() { Kind = IfOwn ? CommandKind.CancelOwn : CommandKind.Cancel, Id = Id };
}

/// <summary>Changes a resting order. It keeps its place only at the same price and no larger quantity.</summary>
/// <param name="Id">The order.</param>
/// <param name="Price">The new limit.</param>
/// <param name="Quantity">The new open quantity.</param>
public sealed record ModifyOrder(ulong Id, decimal Price, decimal Quantity) : Command
{
    /// <inheritdoc cref="PackedCommand.IfOpen"/>
    internal decimal? IfOpen { get; init; }

    internal override PackedCommand Pack() => new()
    {
        Kind = CommandKind.Modify,
        Id = Id,
        Price = Amount.From(Price),
        Quantity = Amount.From(Quantity),
        IfOpen = Amount.From(IfOpen),
    };
}

/// <summary>Changes a stop that is still waiting. Unless only its quantity falls, it enters again.</summary>
/// <param name="Id">The order.</param>
/// <param name="Price">The new limit. It is null for a market stop, and only for one.</param>
/// <param name="Quantity">The new quantity.</param>
/// <param name="Stop">The new stop price.</param>
public sealed record ModifyStop(ulong Id, decimal? Price, decimal Quantity, decimal Stop) : Command
{
    internal override PackedCommand Pack() => new()
    {
        Kind = CommandKind.Modify,
        Id = Id,
        Price = Amount.From(Price),
        Quantity = Amount.From(Quantity),
        Stop = Amount.From(Stop),
    };
}

/// <summary>Cancels all of the account's resting and waiting orders, by rising id.</summary>
/// <param name="Symbol">The one instrument to do so in, or null for all.</param>
public sealed record CancelAllOrders(string? Symbol = null) : Command
{
    internal override PackedCommand Pack() =>
        new() { Kind = CommandKind.CancelAll, Symbol = Symbol is null ? default : Packed.Symbol.From(Symbol) };
}

/// <summary>Makes an instrument accept only cancels. It needs an operator's account.</summary>
/// <param name="Symbol">The instrument.</param>
public sealed record HaltInstrument(string Symbol) : Command
{
    internal override PackedCommand Pack() => new() { Kind = CommandKind.Halt, Symbol = Packed.Symbol.From(Symbol) };
}

/// <summary>Ends a halt. It needs an operator's account.</summary>
/// <param name="Symbol">The instrument.</param>
public sealed record ResumeInstrument(string Symbol) : Command
{
    internal override PackedCommand Pack() => new() { Kind = CommandKind.Resume, Symbol = Packed.Symbol.From(Symbol) };
}
