using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// Turns commands into steps: it refuses spent ids, and resolves a cancel or a modify to its instrument. It hears late
/// that an order has finished, so an instrument gives the same answer for such an order as the registry would have.
/// </summary>
internal sealed partial class OrderRegistry
{
    private const int PrefetchDistance = 8;

    public OrderRegistry() => Expiries = new Expiries(key => Orders.Find(key).Exists);

    public OpenOrders Orders { get; } = new();

    public Listings Listings { get; } = new();

    public Expiries Expiries { get; }

    public void Resolve(Batch batch)
    {
        foreach (var directive in batch.Directives)
            Apply(directive, batch);
        while (Expiries.TryTakeDue(batch.Time, out var due))
            AddStep(batch, StepKind.Expire, Step.Nobody, due.Instrument, (ulong)due.Time);

        var commands = batch.Commands.Span;
        for (var index = 0; index < commands.Length; index++)
        {
            if (index + PrefetchDistance < commands.Length)
                Orders.Prefetch(KeyOf(commands[index + PrefetchDistance]));
            ref readonly var command = ref commands[index];
            var rejection = command.Kind switch
            {
                CommandKind.Place => Place(command, index, batch),
                CommandKind.Cancel or CommandKind.CancelOwn or CommandKind.Modify => Amend(command, index, batch),
                _ => ResolveRare(command, index, batch),
            };
            if (rejection != Reason.None)
                AddAnswer(batch, index, rejection);
        }
        batch.Rules = Listings.Rules;
    }

    /// <summary>Forgets the orders that a batch's instruments say have finished.</summary>
    public void Retire(Batch batch)
    {
        for (var i = 0; i < batch.Slices.Count; i++)
        {
            var finished = batch.Slices[i].Finished.Span;
            for (var at = 0; at < finished.Length; at++)
            {
                if (at + PrefetchDistance < finished.Length)
                    Orders.Prefetch(finished[at + PrefetchDistance]);
                Orders.Remove(finished[at]);
            }
        }
        (batch.OpenOrders, batch.NextExpiry) = (Orders.Count, Expiries.Next);
    }

    private static OrderKey KeyOf(in PackedCommand command) => new(command.Account, command.Id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddStep(Batch batch, StepKind kind, int command, int instrument, ulong argument = 0) =>
        batch.Steps.Add() = new Step { Kind = kind, Command = command, Target = instrument, Argument = argument };

    private static void AddAnswer(Batch batch, int command, Reason reason) =>
        batch.Steps.Add() =
            new Step { Kind = StepKind.Answer, Command = command, Target = Step.Nobody, Reason = reason };

    private Reason Place(in PackedCommand order, int index, Batch batch)
    {
        var key = KeyOf(order);

        // In a cluster, an order that lost the claim of its id must leave it for the one that won.
        if (order.Refusal == Reason.DuplicateId || !Orders.TrySpend(key))
            return Reason.DuplicateId;
        if (order.Refusal != Reason.None)
            return order.Refusal;
        if (Listings.Resolve(order.Symbol, batch, out var instrument) is not Reason.None and var rejection)
            return rejection;

        Orders.Add(key, new Route(instrument, order.Origin));
        if (order.Until != 0 && order.Until > batch.Time)
            Expiries.Add(key, order.Until, instrument);
        AddStep(batch, StepKind.Execute, index, instrument);
        return Reason.None;
    }

    private Reason Amend(in PackedCommand command, int index, Batch batch)
    {
        var route = Orders.Find(KeyOf(command));
        if (!route.Exists || (command.Kind == CommandKind.CancelOwn && route.Origin != command.Origin))
            return Reason.UnknownOrder;

        // Whatever the instrument answers to a cancel, the order is gone afterwards.
        if (command.Kind != CommandKind.Modify)
            Orders.Remove(KeyOf(command));
        AddStep(batch, StepKind.Execute, index, route.Instrument);
        return Reason.None;
    }
}
