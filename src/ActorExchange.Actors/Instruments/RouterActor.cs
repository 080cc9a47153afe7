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

    // The latest. All the parts of one batch come before any of the next.
    private RoutedBatch batch = null!;

    protected override void PreStart()
    {
        restored.ForEach(Create);
        restored.Clear();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ResolvedBatch resolved:
                Route(resolved, funds: null);
                break;
            case FundedBatch funds:
                Route(funds.Resolved, funds);
                break;
        }
    }

    protected override SupervisorStrategy SupervisorStrategy() => Stages.Escalate;

    private void Route(ResolvedBatch resolved, FundedBatch? funds)
    {
        if (funds is not { Part.From: > 0 })
        {
            foreach (var symbol in resolved.NewSymbols)
                Create(new InstrumentBook(new Listing(symbol, resolved.Rules.For(symbol))));
            batch = outputs.For(resolved.Sequenced.Turn);
        }
        dealer.Deal(resolved, batch, funds);

        if (batch.Due.Count == 0)
            stages.After(batch).Tell(batch);
        foreach (var slice in batch.Due)
            children[slice.Instrument.Value].Tell(slice);
    }

    private void Create(InstrumentBook book)
    {
        // Symbols may hold characters that an actor's name may not.
        var symbol = Uri.EscapeDataString(book.Listing.Symbol.ToString());
        var name = string.Create(CultureInfo.InvariantCulture, $"{children.Count}-{symbol}");
        dealer.Add(book.Listing);
        children.Add(Context.ActorOf(Stages.Props(() => new InstrumentActor(book, stages)), name));
    }
}
