using System.Globalization;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Client;
using ActorExchange.Protocol.Packed;
using Akka.Actor;

namespace ActorExchange.Actors.Instruments;

/// <summary>
/// Creates one <see cref="InstrumentActor"/> for each symbol, and deals each batch's steps out to them.
/// </summary>
internal sealed class RouterActor(Stages stages, List<InstrumentBook> restored) : UntypedActor
{
    private readonly StructList<Child> children = new();

    protected override void PreStart()
    {
        restored.ForEach(Create);
        restored.Clear();
    }

    protected override void OnReceive(object message)
    {
        if (message is not Batch batch)
            return;
        foreach (var symbol in batch.NewSymbols)
            Create(new InstrumentBook(symbol, batch.Rules.For(symbol)));
        Split(batch);

        // Read once: after the last slice has left, the batch may already be back with its gateway.
        var (slices, count) = (batch.Slices, batch.Slices.Count);
        if (count == 0)
            stages.Publisher.Tell(batch);
        for (var i = 0; i < count; i++)
            children[slices[i].Instrument].Actor.Tell(slices[i]);
    }

    protected override SupervisorStrategy SupervisorStrategy() => PartitionActor.Escalate;

    // Symbols may hold characters that an actor's name may not.
    private static string NameOf(Symbol symbol) => Uri.EscapeDataString(symbol.ToString());

    private void Create(InstrumentBook book)
    {
        var name = string.Create(CultureInfo.InvariantCulture, $"{children.Count}-{NameOf(book.Symbol)}");
        var actor = Context.ActorOf(ActorFactory.Props(() => new InstrumentActor(book, stages.Publisher)), name);
        children.Add() = new Child { Actor = actor };
    }

    private void Split(Batch batch)
    {
        var steps = batch.Steps.Span;
        for (var index = 0; index < steps.Length; index++)
        {
            ref var step = ref steps[index];
            if (step.Target == Step.Nobody)
                continue;
            ref var child = ref children[step.Target];
            if (child.Batch != batch.Number)
            {
                (child.Batch, child.Slice) = (batch.Number, batch.Slices.Count);
                batch.Slices.Add(batch, step.Target);
            }
            batch.Slices[child.Slice].Steps.Add() = step with { Target = index };
            step.Target = child.Slice;
        }
    }

    private struct Child
    {
        public IActorRef Actor;

        /// <summary>The last batch that had a step for it, and its slice there.</summary>
        public long Batch;
        public int Slice;
    }
}
