using ActorExchange.Protocol;
using Akka.Actor;

namespace ActorExchange.Actors.Sessions;

/// <summary>Runs slow work on another thread, and brings its outcome back through an actor's mailbox.</summary>
internal sealed class Offloader(IActorRef actor)
{
    public void Run<T>(Func<Task<T>> work, Action<T> onResult, Action<ExchangeException> onRefusal) =>
        Task.Run(work).PipeTo(
            actor,
            success: result => new Outcome(() => onResult(result)),
            failure: error => new Outcome(() => onRefusal(
                ((error as AggregateException)?.InnerException ?? error) as ExchangeException
                ?? new(ExchangeError.HistoryUnavailable, "the history cannot be read just now", error))));

    /// <summary>The actor runs it.</summary>
    public sealed record Outcome(Action Handle);
}
