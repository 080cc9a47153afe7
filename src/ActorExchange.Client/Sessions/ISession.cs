using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>What is behind a client: one session with a single host, or one with each partition of a cluster.</summary>
internal interface ISession
{
    string Account { get; }

    bool IsConnected { get; }

    int Partitions { get; }

    Task Ended { get; }

    ReportPosition StartedAfter { get; }

    Task WaitForWelcomeAsync(CancellationToken cancellation);

    ValueTask PostAsync(in PackedCommand command);

    Task<IReadOnlyList<Report>> SubmitAsync(in PackedCommand command);

    /// <summary>Waits for every command so far, or at least for those that could touch one symbol.</summary>
    Task FlushAsync(Symbol scope = default);

    void BeginReading();

    void EndReading();

    ValueTask<bool> WaitForReportsAsync(CancellationToken cancellation);

    Reports? TakeReports();

    /// <summary>The whole answer to a query.</summary>
    Task<List<ReadOnlyMemory<byte>>> QueryAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation);

    ClientSession For(int partition);

    ClientSession For(Symbol symbol);

    /// <summary>How the host or the cluster is doing, as text for a person.</summary>
    Task<string> StatusAsync();

    Task CloseAsync();
}

/// <summary>What a partition's session needs of the cluster session that it is part of.</summary>
internal interface ISessionOwner
{
    bool HasWaitingCaller { get; }

    void OnReports();
}
