using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Sessions;
using Akka.Actor;
using static ActorExchange.Client.ActorFactory;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The parent of one pipeline. If any of its actors fails, all stop: a restart would empty a book.</summary>
internal sealed class PartitionActor(
    Stages stages, ExchangeParts parts, PartitionState state, TaskCompletionSource ready, Action<Exception?> stopped)
    : UntypedActor
{
    private Exception? failure;

    /// <summary>For every actor with children, so that a failure anywhere reaches the partition.</summary>
    public static SupervisorStrategy Escalate { get; } =
        new OneForOneStrategy(0, 0, _ => Akka.Actor.Directive.Escalate, loggingEnabled: false);

    protected override void PreStart()
    {
        stages.Publisher = Context.ActorOf(Props(() => new PublisherActor(stages, parts.Sinks)), "publisher");
        stages.Router = Context.ActorOf(Props(() => new RouterActor(stages, state.Instruments)), "router");
        stages.Registry = Context.ActorOf(Props(() => new RegistryActor(stages, state.Registry)), "registry");
        stages.Sequencer = Context.ActorOf(Props(() => new SequencerActor(stages, parts, state.Time)), "sequencer");
        if (parts.HasSessions)
            stages.Sessions = CreateSessions();
        ready.SetResult();
    }

    protected override void OnReceive(object message) => Unhandled(message);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(0, 0, Fail, loggingEnabled: false);

    protected override void PostStop() => stopped(failure);

    private IActorRef CreateSessions() =>
        Context.ActorOf(Props(() => new SessionsActor(stages, parts, state.Sessions)), "sessions");

    private Akka.Actor.Directive Fail(Exception cause)
    {
        failure ??= cause;
        Context.Stop(Self);
        return Akka.Actor.Directive.Stop;
    }
}
