using ActorExchange.Actors.Funds;
using ActorExchange.Actors.History;
using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Publishing;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Sequencing;
using ActorExchange.Actors.Sessions;
using ActorExchange.Actors.Settings;
using ActorExchange.Client.Dispatch;
using Akka.Actor;
using static ActorExchange.Actors.Pipeline.Stages;

namespace ActorExchange.Actors;

/// <summary>The parent of one pipeline. If any of its actors fails, all stop: a restart would empty a book.</summary>
internal sealed class PartitionActor(
    Stages stages, ExchangeParts parts, Venue venue, PartitionState state, Historian? historian,
    TaskCompletionSource ready, Action<Exception?> stopped) : UntypedActor
{
    private Exception? failure;

    protected override void PreStart()
    {
        HandOffDispatcher.AddTo(Context.System);
        stages.Publisher = Context.ActorOf(Props(() => new PublisherActor(stages, parts.Sinks)), "publisher");
        stages.Router = Context.ActorOf(Props(() => new RouterActor(stages, state.Instruments)), "router");
        stages.Ledger = Context.ActorOf(Props(() => new LedgerActor(stages, state.Ledger)), "ledger");
        stages.Registry = Context.ActorOf(Props(() => new RegistryActor(stages, state.Registry)), "registry");
        stages.Sequencer = Context.ActorOf(Props(CreateSequencer), "sequencer");
        if (parts.HasSessions)
            stages.Sessions = Context.ActorOf(Props(CreateSessions), "sessions");
        ready.SetResult();
    }

    protected override void OnReceive(object message) => Unhandled(message);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(0, 0, Fail, loggingEnabled: false);

    protected override void PostStop() => stopped(failure);

    private SequencerActor CreateSequencer() =>
        new(stages, parts.Settings, parts.Journal, parts.Clock, parts.Gauges, state.Time);

    private SessionsActor CreateSessions()
    {
        var backlog = historian?.Backlog ?? parts.Backlog;
        return new(
            stages, venue, parts.Partition, parts.Decided, parts.Gauges, parts.Clock, state.Sessions,
            parts.ReportLimits,
            backlog is null ? null : new Recorder(backlog, new(state.Position)), historian);
    }

    private Akka.Actor.Directive Fail(Exception cause)
    {
        failure ??= cause;
        Context.Stop(Self);
        return Akka.Actor.Directive.Stop;
    }
}
