using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>Opens connections to an exchange, in this process or another.</summary>
internal interface IDialer
{
    /// <summary>What to call the exchange in an error.</summary>
    string Name { get; }

    /// <summary>How many attempts it takes to try every address once.</summary>
    int Choices { get; }

    /// <summary>How many partitions the cluster has. It is 0 for a single host, or if only the host can tell.</summary>
    int Partitions => 0;

    Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation);
}

/// <summary>Carries packets in order, each at most once.</summary>
internal interface IConnection : IAsyncDisposable
{
    Task Closed { get; }

    void Send(Packet packet);
}
