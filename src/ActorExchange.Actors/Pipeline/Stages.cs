using Akka.Actor;

namespace ActorExchange.Actors.Pipeline;

/// <summary>The actors of one pipeline. They form a ring, so they find each other here, once all exist.</summary>
internal sealed class Stages(CancellationToken stopped)
{
    public IActorRef Sequencer { get; set; } = ActorRefs.Nobody;

    public IActorRef Registry { get; set; } = ActorRefs.Nobody;

    public IActorRef Router { get; set; } = ActorRefs.Nobody;

    public IActorRef Publisher { get; set; } = ActorRefs.Nobody;

    /// <summary>Null in an exchange without sessions, such as the course engine.</summary>
    public IActorRef? Sessions { get; set; }

    public CancellationToken Stopped => stopped;
}
