using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using Akka.Actor;

namespace ActorExchange.Actors.Sequencing;

/// <summary>Asks the sequencer for the state of the whole pipeline at one point of the stream.</summary>
internal sealed record Capture(TaskCompletionSource<Snapshot> Result, StateForm Form)
{
    public static Task<Snapshot> From(IActorRef sequencer, StateForm form = StateForm.Snapshot)
    {
        var result = new TaskCompletionSource<Snapshot>(TaskCreationOptions.RunContinuationsAsynchronously);
        sequencer.Tell(new Capture(result, form), ActorRefs.NoSender);
        return result.Task;
    }
}
