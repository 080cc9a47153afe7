using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// The order-id registry. Orders and cancels both pass through it, so a cancel can neither overtake its order nor fall
/// behind the next one.
/// </summary>
internal sealed class RegistryActor(Stages stages, OrderRegistry registry) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Batch batch:
                registry.Resolve(batch);
                if (batch.Snapshot?.TryAddRegistry(registry) == true)
                    registry.AddStepForEachInstrument(batch, StepKind.Save);
                stages.Router.Tell(batch);
                break;
            case Finished finished:
                registry.Retire(finished.Batch);
                stages.Sequencer.Tell(finished);
                break;
        }
    }
}
