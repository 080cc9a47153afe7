using System.Threading.Channels;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Partitions;

/// <summary>
/// An ordinary session with each partition, behind one face. Each gives once-only delivery by itself, so a partition
/// that is moving holds up only its own symbols. With one partition, commands need no router.
/// </summary>
internal sealed class ClusterSession : ISession, ISessionOwner
{
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Channel<bool> news = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private readonly ClientSession[] partitions;
    private readonly NodeConnection node;
    private readonly NodeDesk desk;
    private readonly CommandRouter router;
    private readonly Login login;
    private ExchangeException? ending;
    private int nextToRead;

    public ClusterSession(IDialer dialer, ExchangeClientOptions options, int count)
    {
        login = options.ToLogin();
        node = new NodeConnection(dialer, ended.Task);
        desk = new NodeDesk(node.For(Packet.Node), ended.Task);
        partitions = new ClientSession[count];
        router = new CommandRouter(this, partitions, desk, login);
        for (var index = 0; index < count; index++)
            partitions[index] = ClientSession.Start(node.For(index), options, new Partition(index, count), this);
        _ = Task.Run(router.RunAsync);
        _ = EndWithAnyPartitionAsync();
    }

    public string Account => login.Account;

    public bool IsConnected => Array.TrueForAll(partitions, partition => partition.IsConnected);

    public int Partitions => partitions.Length;

    public Task Ended => ended.Task;

    public ExchangeException? Ending => ending;

    public ReportPosition StartedAfter => new([.. partitions.Select(partition => partition.StartedAfter[0])]);

    public bool HasWaitingCaller => router.HasWaitingCaller;

    public void OnReports() => news.Writer.TryWrite(true);

    public Task WaitForWelcomeAsync(CancellationToken cancellation) =>
        Task.WhenAll(partitions.Select(partition => partition.WaitForWelcomeAsync(cancellation)));

    public ClientSession For(int partition) => (uint)partition < partitions.Length
        ? partitions[partition]
        : throw new ExchangeException(ExchangeError.BadMessage, $"there are only {partitions.Length} partitions");

    public ClientSession For(Symbol symbol) => partitions[router.PartitionOf(symbol)];

    public ValueTask PostAsync(in PackedCommand command) =>
        partitions is [var only] ? only.PostAsync(command) : router.PostAsync(command);

    public Task<IReadOnlyList<Report>> SubmitAsync(in PackedCommand command) =>
        partitions is [var only] ? only.SubmitAsync(command) : router.SubmitAsync(command);

    public async Task FlushAsync(Symbol scope = default)
    {
        if (partitions.Length > 1)
            await router.FlushAsync(scope).ConfigureAwait(false);
        await Task.WhenAll(Within(scope).Select(partition => partition.FlushAsync())).ConfigureAwait(false);
    }

    public void BeginReading()
    {
        for (var begun = 0; begun < partitions.Length; begun++)
        {
            try
            {
                partitions[begun].BeginReading();
            }
            catch
            {
                Array.ForEach(partitions[..begun], partition => partition.EndReading());
                throw;
            }
        }
    }

    public void EndReading() => Array.ForEach(partitions, partition => partition.EndReading());

    public async ValueTask<bool> WaitForReportsAsync(CancellationToken cancellation)
    {
        var isOpen = await news.Reader.WaitToReadAsync(cancellation).ConfigureAwait(false);
        news.Reader.TryRead(out _);
        return isOpen;
    }

    public Reports? TakeReports()
    {
        for (var left = partitions.Length; left > 0; left--)
        {
            if (partitions[nextToRead = (nextToRead + 1) % partitions.Length].TakeReports() is { } packet)
                return packet;
        }
        return null;
    }

    public async Task<List<ReadOnlyMemory<byte>>> QueryAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation)
    {
        var answers = Within(symbol).Select(partition => partition.QueryAsync(query, symbol, argument, cancellation));
        return [.. (await Task.WhenAll(answers).ConfigureAwait(false)).SelectMany(pages => pages)];
    }

    public async Task<string> StatusAsync()
    {
        var cluster = (await desk.AskAsync<StatusText>(new GetStatus(login)).ConfigureAwait(false)).Text;
        return partitions is [var only] ? $"{cluster}\n{await only.FactsAsync().ConfigureAwait(false)}" : cluster;
    }

    public async Task CloseAsync()
    {
        await router.RoutedAsync().WaitAsync(Connector.MaxSilence)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(partitions.Select(partition => partition.CloseAsync())).ConfigureAwait(false);
        End(Endings.Closed());
        await node.Completion.ConfigureAwait(false);
    }

    /// <summary>Returns the first cause given, which is the one that stands.</summary>
    public ExchangeException End(ExchangeException cause)
    {
        if (Interlocked.CompareExchange(ref ending, cause, null) is { } earlier)
            return earlier;
        Array.ForEach(partitions, partition => partition.End(cause));
        router.Complete();
        news.Writer.TryComplete(Endings.FailureIn(cause));
        ended.SetResult();
        return cause;
    }

    private ClientSession[] Within(Symbol scope) => scope.IsNone ? partitions : [For(scope)];

    // A client that went on without one of its partitions would silently miss reports.
    private async Task EndWithAnyPartitionAsync() => await Task.WhenAll(partitions.Select(async partition =>
    {
        await partition.Ended.ConfigureAwait(false);
        if (partition.Ending is { Error: not ExchangeError.Closed } failure)
            End(failure);
        else if (Array.TrueForAll(partitions, other => other.Ended.IsCompleted))
            End(partition.Ending!);
    })).ConfigureAwait(false);
}
