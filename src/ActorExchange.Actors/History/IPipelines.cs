using ActorExchange.Actors.Durability;

namespace ActorExchange.Actors.History;

/// <summary>What the historian needs of the exchange that it belongs to.</summary>
internal interface IPipelines
{
    Task<Snapshot> CheckpointAsync();

    /// <summary>Starts a second pipeline, from a snapshot or from nothing.</summary>
    Task<IReplay> StartReplayAsync(Snapshot? snapshot, Backlog output);
}

/// <summary>A pipeline that only replays.</summary>
internal interface IReplay : IAsyncDisposable
{
    /// <summary>Runs the next entries, up to a position or until it is told that they are enough for now.</summary>
    Task PlayAsync(IJournal journal, long upTo, Func<bool> isEnough, CancellationToken cancellation);

    Task<Snapshot> CheckpointAsync();
}
