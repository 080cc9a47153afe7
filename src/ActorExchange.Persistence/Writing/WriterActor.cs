using ActorExchange.Protocol;
using Akka.Actor;
using Akka.Persistence;

namespace ActorExchange.Persistence.Writing;

/// <summary>
/// Gives entries to the journal plugin, and turns each outcome into a task's. It is no persistent actor, since one of
/// those takes the next free position, and a stale writer must collide with the one that replaced it.
/// </summary>
internal sealed class WriterActor(IActorRef journal) : UntypedActor
{
    // One for each partition at most, besides those of writers that have been replaced.
    private readonly Dictionary<object, TaskCompletionSource> pending = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Append append:
                pending.Add(append.Entry, append.Done);
                var entry = new Persistent(append.Entry, append.Position, append.Partition.PersistenceId);
                journal.Tell(new WriteMessages([new AtomicWrite(entry)], Self, actorInstanceId: 0));
                break;
            case WriteMessageSuccess success:
                Take(success.Persistent).SetResult();
                break;
            case WriteMessageRejected rejection:
                Take(rejection.Persistent).SetException(rejection.Cause);
                break;
            case WriteMessageFailure failure:
                Take(failure.Persistent).SetException(failure.Cause);
                break;
        }
    }

    private TaskCompletionSource Take(IPersistentRepresentation entry) =>
        pending.Remove(entry.Payload, out var done) ? done : throw new InvalidOperationException("no such write");

    public sealed record Append(Partition Partition, long Position, Envelope Entry)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
