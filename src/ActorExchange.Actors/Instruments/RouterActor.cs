using System.Globalization;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using Akka.Actor;

namespace ActorExchange.Actors.Instruments;

/// <summary>Creates one <see cref="InstrumentActor"/> for each symbol, and gives each its slice of a batch.</summary>
internal sealed class RouterActor(Stages stages, List<InstrumentBook> restored) : UntypedActor
{
    private readonly Outputs<RoutedBatch> outputs = new(() => new());
    private readonly List<IActorRef> children = [];
    private readonly Dealer dealer = new();

    protected override void PreStart()
    {
        restored.ForEach(Create);
        restored.Clear();
    }

    protected override void OnReceive(object message)
    {
        if (message is not ResolvedBatch resolved)
            return;
        foreach (var symbol in resolved.NewSymbols)
            Create(new InstrumentBook(new Listing(symbol, resolved.Rules.For(symbol))));
        var batch = outputs.For(resolved.Sequenced.Turn);
        dealer.Deal(resolved, batch);

        if (batch.SliceCount == 0)
            stages.Publisher.Tell(batch);
        for (var i = 0; i < batch.SliceCount; i++)
            children[batch[i].Instrument.Value].Tell(batch[i]);
    }

    protected override SupervisorStrategy SupervisorStrategy() => Stages.Escalate;

    private void Create(InstrumentBook book)
    {
        // Symbols may hold characters that an actor's name may not.
        var symbol = Uri.EscapeDataString(book.Listing.Symbol.ToString());
        var name = string.Create(CultureInfo.InvariantCulture, $"{children.Count}-{symbol}");
        dealer.Add(book.Listing);
        children.Add(Context.ActorOf(Stages.Props(() => new InstrumentActor(book, stages.Publisher)), name));
    }
}
