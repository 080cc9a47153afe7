using System.Collections.Concurrent;
using System.Net.Sockets;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Partitions;

/// <summary>
/// One connection to some node, shared by the sessions of every partition. A silent partition may only be moving, so
/// this asks the node itself whether it is alive, and turns to the next address when it is not.
/// </summary>
internal sealed class NodeConnection
{
    // Shorter than the host's wait before it cancels on disconnect.
    private const int MaxSilentBeats = 6;

    private static readonly TimeSpan DialTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RedialPause = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentDictionary<long, Action<Packet>> receivers = new();
    private readonly IDialer dialer;
    private readonly Task closing;
    private volatile TaskCompletionSource<Line> next = NewLine();
    private volatile int silentBeats;

    public NodeConnection(IDialer dialer, Task closing)
    {
        (this.dialer, this.closing) = (dialer, closing);
        Completion = Task.Run(RunAsync);
    }

    public Task Completion { get; }

    /// <param name="partition">A partition, or <see cref="Packet.Node"/> for the node itself.</param>
    public IDialer For(int partition) => new Branch(this, partition);

    private static TaskCompletionSource<Line> NewLine() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task RunAsync()
    {
        while (!closing.IsCompleted)
        {
            try
            {
                using var timeout = new CancellationTokenSource(DialTimeout);
                await using var connection = await dialer.DialAsync(Receive, timeout.Token);
                await ServeAsync(connection);
            }
            catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
            {
                await Task.Delay(RedialPause);
            }
            catch (ExchangeException refusal)
            {
                next.SetException(refusal);
                return;
            }
        }
        next.TrySetCanceled();
    }

    private async Task ServeAsync(IConnection connection)
    {
        var dropped = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var over = Task.WhenAny(connection.Closed, closing);
        next.SetResult(new Line(connection, dropped.Task));
        for (silentBeats = 0; !over.IsCompleted && silentBeats < MaxSilentBeats; silentBeats++)
        {
            connection.Send(new Packet(0, 0, 0, new Heartbeat()));
            await ((Task)over.WaitAsync(SessionLimits.HeartbeatInterval))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        next = NewLine();
        dropped.SetResult();
    }

    private void Receive(Packet packet)
    {
        silentBeats = 0;
        receivers.GetValueOrDefault(packet.Session)?.Invoke(packet);
    }

    private sealed record Line(IConnection Connection, Task Dropped);

    private sealed class Branch(NodeConnection owner, int partition) : IDialer
    {
        public string Name => partition == Packet.Node
            ? owner.dialer.Name
            : $"{owner.dialer.Name}, partition {partition}";

        // A partition that is moving needs longer than one attempt.
        public int Choices => 3;

        public async Task<IConnection> DialAsync(Action<Packet> receive, CancellationToken cancellation) =>
            new BranchConnection(owner, await owner.next.Task.WaitAsync(cancellation), partition, receive);
    }

    private sealed class BranchConnection(NodeConnection owner, Line line, int partition, Action<Packet> receive)
        : IConnection
    {
        public Task Closed => line.Dropped;

        public void Send(Packet packet)
        {
            owner.receivers.TryAdd(packet.Session, receive);
            line.Connection.Send(packet with { Partition = partition });
        }

        public ValueTask DisposeAsync() => default;
    }
}
