using ActorExchange.Actors.Durability;
using Akka.Actor;

namespace ActorExchange.Actors.Sequencing;

/// <summary>Asks the sequencer for the state of the whole pipeline at one point of the stream.</summary>
internal sealed record Capture(TaskCompletionSource<Snapshot> Result, bool IsForHash)
{
    public static Task<Snapshot> From(IActorRef sequencer, bool isForHash = false)
    {
        var result = new TaskCompletionSource<Snapshot>(TaskCreationOptions.RunContinuationsAsynchronously);
        sequencer.Tell(new Capture(result, isForHash), ActorRefs.NoSender);
        return result.Task;
    }
}
