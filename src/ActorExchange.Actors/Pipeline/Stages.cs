using ActorExchange.Actors.Rules;
using ActorExchange.Client;
using ActorExchange.Client.Dispatch;
using ActorExchange.Protocol.Packed;
using Akka.Actor;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The actors of one pipeline. They form a ring, so they find each other here, once all exist.</summary>
internal sealed class Stages(SymbolTable symbols, CancellationToken stopped)
{
    /// <summary>For every actor with children, so that a failure anywhere stops the whole pipeline.</summary>
    public static SupervisorStrategy Escalate { get; } =
        new OneForOneStrategy(0, 0, _ => Akka.Actor.Directive.Escalate, loggingEnabled: false);

    public static Props Props<TActor>(Func<TActor> create)
        where TActor : ActorBase => ActorFactory.Props(create).WithDispatcher(HandOffDispatcher.Name);

    public SymbolTable Symbols => symbols;

    public IActorRef Sequencer { get; set; } = ActorRefs.Nobody;

    public IActorRef Registry { get; set; } = ActorRefs.Nobody;

    public IActorRef Ledger { get; set; } = ActorRefs.Nobody;

    public IActorRef Router { get; set; } = ActorRefs.Nobody;

    public IActorRef Publisher { get; set; } = ActorRefs.Nobody;

    /// <summary>Null in an exchange without sessions, such as the course engine.</summary>
    public IActorRef? Sessions { get; set; }

    public CancellationToken Stopped => stopped;

    /// <summary>The journal write that was under way when the sequencer stopped. It never fails.</summary>
    public Task LastWrite { get; set; } = Task.CompletedTask;

    /// <summary>Where a batch goes once its instruments have run.</summary>
    public IActorRef After(RoutedBatch batch) => batch.Funds is null ? Publisher : Ledger;
}

/// <summary>Work for the sessions' actor. The publisher passes one on behind all that it has published.</summary>
internal sealed record Callback(Action Run);

/// <summary>Tells the sequencer which symbols have market data subscribers, from its next batch on.</summary>
internal sealed record SetWatched(Watched? Watched);

/// <summary>The symbols with subscribers. Neither set is changed once it is given out.</summary>
/// <param name="Symbols">All of them.</param>
/// <param name="ByOrder">Those with an order-by-order feed.</param>
internal sealed record Watched(IReadOnlySet<Symbol> Symbols, IReadOnlySet<Symbol> ByOrder);
