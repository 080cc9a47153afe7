using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// Turns commands into steps: it refuses spent ids, and resolves a cancel or a modify to its instrument. It hears late
/// that an order has finished, so an instrument gives the same answer for such an order as the registry would have.
/// </summary>
internal sealed class OrderRegistry
{
    private const int PrefetchDistance = 8;

    private readonly FanOut fanOut;
    private readonly Amender amender;

    public OrderRegistry()
    {
        Expiries = new Expiries(key => Orders.Find(key).Exists);
        fanOut = new FanOut(Orders, Listings);
        amender = new Amender(Orders, Listings, fanOut);
    }

    public OpenOrders Orders { get; } = new(new RoutePages());

    public Listings Listings { get; } = new();

    public Expiries Expiries { get; }

    public Amendments Amendments => amender.Amendments;

    /// <inheritdoc cref="FanOut.NeedsLedger"/>
    public bool NeedsLedger { get => fanOut.NeedsLedger; set => fanOut.NeedsLedger = value; }

    public void Resolve(SequencedBatch batch, ResolvedBatch output)
    {
        output.Begin(batch);
        foreach (var directive in batch.Input.Directives)
            fanOut.Apply(directive, output);
        while (Expiries.TryTakeDue(batch.Time, out var due))
        {
            output.Steps.Add() = new Step(StepKind.Expire, Step.NoCommand, new(due.Instrument));
            output.ExpiryTimes.Add(due.Time);
        }
        ResolveCommands(batch.Input.Commands, output);
        if (batch.Snapshot is { } snapshot)
        {
            fanOut.Save(snapshot, output);
            snapshot.Amendments = amender.Save();
        }

        // What an amendment removes is still counted in the old ticks, and released in the old assets.
        output.Rules = Listings.Rules;
        if (batch.Input.Amended is { } amended)
            amender.Apply(amended, output);
        output.NextRules = Listings.Rules;
    }

    /// <summary>Forgets the orders that a batch's instruments say have finished, and says what is due next.</summary>
    public void Retire(RoutedBatch batch, Retired word)
    {
        word.Calls.Clear();
        for (var i = 0; i < batch.SliceCount; i++)
        {
            if (batch[i].Results.CallEnds is { } ends)
                word.Calls.Add((batch[i].Listing.Symbol, ends));
            var finished = batch[i].Results.Finished.Span;
            for (var at = 0; at < finished.Length; at++)
            {
                if (at + PrefetchDistance < finished.Length)
                    Orders.Of(finished[at + PrefetchDistance].Account).Prefetch(finished[at + PrefetchDistance].Id);
                Orders.Remove(finished[at]);
            }
        }
        (word.Batch, word.OpenOrders, word.NextExpiry) = (batch, Orders.Count, Expiries.Next);
    }

    private void ResolveCommands(ReadOnlySpan<Command> commands, ResolvedBatch output)
    {
        var (steps, fullFrom) = (output.Steps, output.Sequenced.FullFrom);
        for (var index = 0; index < commands.Length; index++)
        {
            if (index + PrefetchDistance < commands.Length)
                Orders.Of(commands[index + PrefetchDistance].Account).Prefetch(commands[index + PrefetchDistance].Id);
            ref readonly var command = ref commands[index];
            if (command.Kind == CommandKind.Place)
            {
                steps.Add() = command.HasDetails || index >= fullFrom || !Listings.Allows(command.Instrument)
                    ? PlaceWhole(index, output)
                    : Place(command, index);
            }
            else if (command.Kind is CommandKind.CancelOwn or CommandKind.Cancel)
            {
                steps.Add() = Cancel(command, index);
            }
            else if (command.Kind == CommandKind.Modify)
            {
                steps.Add() = Modify(command, index, output.Sequenced.Input);
            }
            else
            {
                fanOut.Resolve(index, output);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step Place(in Command order, int index)
    {
        var ids = Orders.Of(order.Account);
        if (ids.Spent.Spend(order.Id) is not (> 0 and var neighbours))
            return Step.Answer(index, Reason.DuplicateId);
        var slot = Orders.Add(ids, order.Id, neighbours, order.Instrument, order.Origin);
        return new Step(StepKind.Place, index, order.Instrument, slot);
    }

    /// <summary>Places an order that may be refused, be the first for its symbol, or have to expire.</summary>
    private Step PlaceWhole(int index, ResolvedBatch output)
    {
        output.Sequenced.Unpack(index, out var order);
        var ids = Orders.Of(order.Account);

        // In a cluster, an order that lost the claim of its id must leave it for the one that won.
        if (order.Refusal == Reason.DuplicateId || ids.Spent.Spend(order.Id) is not (> 0 and var neighbours))
            return Step.Answer(index, Reason.DuplicateId);
        if (order.Refusal != Reason.None)
            return Step.Answer(index, order.Refusal);
        if (Listings.Resolve(order.Symbol, output, out var instrument) is not Reason.None and var rejection)
            return Step.Answer(index, rejection);

        var slot = Orders.Add(ids, order.Id, neighbours, instrument, order.Origin);
        if (order.Until != 0 && order.Until > output.Sequenced.Time)
            Expiries.Add(new OrderKey(order.Account, order.Id), order.Until, instrument);
        return new Step(StepKind.Place, index, instrument, slot);
    }

    private Step Modify(in Command modify, int index, CommandBatch input) =>
        modify.HasDetails && input.DetailsAt(index).Refusal is not Reason.None and var refusal
            ? Step.Answer(index, refusal)
            : StepFor(StepKind.Modify, index, Orders.Find(modify.Key));

    // Whatever the instrument answers, the order is gone afterwards.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step Cancel(in Command cancel, int index) => StepFor(
        StepKind.Cancel, index, Orders.Remove(cancel.Key, cancel.Kind == CommandKind.CancelOwn ? cancel.Origin : null));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Step StepFor(StepKind kind, int index, Route route) =>
        route.Exists ? new Step(kind, index, route.Instrument, route.Slot) : Step.Answer(index, Reason.UnknownOrder);
}
