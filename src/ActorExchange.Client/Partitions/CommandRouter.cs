using System.Threading.Channels;
using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Partitions;

/// <summary>
/// Sends every command that carries an order id to the partition that first claimed that id. That partition's own
/// registry then finds the order for a cancel, and refuses a second use of the id, whatever symbol it names.
/// </summary>
internal sealed class CommandRouter(ClusterSession session, ClientSession[] partitions, NodeDesk desk, Login login)
{
    private const int MaxUnrouted = 4 * ResolveIds.MaxIds;

    private readonly Channel<Entry> queue = Channel.CreateUnbounded<Entry>();
    private volatile Placement placement = Placement.ByHash;
    private int waitingCallers;

    public bool HasWaitingCaller => Volatile.Read(ref waitingCallers) > 0;

    public int PartitionOf(Symbol symbol) => placement.PartitionOf(symbol, partitions.Length);

    public ValueTask PostAsync(in PackedCommand command)
    {
        Enqueue(new Entry(command));
        return queue.Reader.Count > MaxUnrouted ? new ValueTask(RoutedAsync()) : default;
    }

    public Task<IReadOnlyList<Report>> SubmitAsync(in PackedCommand command)
    {
        var answer = new TaskCompletionSource<Task<IReadOnlyList<Report>>>();
        Enqueue(new Entry(command, Answer: answer));
        return CountWaiter(answer.Task).Unwrap();
    }

    /// <summary>
    /// Completes once every command so far is with its partition's session, or the session has ended.
    /// </summary>
    /// <param name="scope">A symbol whose partition must by then be known afresh, if any.</param>
    public Task RoutedAsync(Symbol scope = default)
    {
        var routed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return queue.Writer.TryWrite(new Entry(new PackedCommand { Symbol = scope }, Routed: routed))
            ? routed.Task
            : Task.FromException(session.Ending!);
    }

    /// <summary>As <see cref="RoutedAsync"/>, for a caller that needs reports to keep coming meanwhile.</summary>
    public Task FlushAsync(Symbol scope) => CountWaiter(RoutedAsync(scope));

    public async Task RunAsync()
    {
        var entries = new List<Entry>();
        while (await queue.Reader.WaitToReadAsync())
        {
            while (entries.Count < ResolveIds.MaxIds && queue.Reader.TryRead(out var entry))
                entries.Add(entry);
            try
            {
                await RouteAsync(entries);
            }
            catch (ExchangeException error)
            {
                var cause = session.End(error);
                foreach (var entry in entries)
                    _ = entry.Answer?.TrySetException(cause) ?? entry.Routed?.TrySetException(cause);
            }
            entries.Clear();
        }
    }

    /// <summary>Takes no more commands. The session has ended by now.</summary>
    public void Complete() => queue.Writer.TryComplete();

    private static bool HasId(Entry entry) =>
        entry.Command.Kind is CommandKind.Place or CommandKind.Cancel or CommandKind.CancelOwn or CommandKind.Modify;

    private static async Task<IReadOnlyList<Report>> JoinAsync(Task<IReadOnlyList<Report>>[] parts)
    {
        var all = await Task.WhenAll(parts).ConfigureAwait(false);
        return [.. all.SelectMany(part => part.SkipLast(1)).OrderBy(report => report.OrderId), all[^1][^1]];
    }

    private void Enqueue(Entry entry)
    {
        if (!queue.Writer.TryWrite(entry))
            Endings.ThrowIfAny(session.Ending);
    }

    /// <summary>
    /// A caller waits behind the router, which may itself wait for a partition whose reader is that caller.
    /// </summary>
    private T CountWaiter<T>(T routed)
        where T : Task
    {
        Interlocked.Increment(ref waitingCallers);
        routed.ContinueWith(
            _ => Interlocked.Decrement(
                ref waitingCallers), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        return routed;
    }

    private async Task RouteAsync(List<Entry> entries)
    {
        Endings.ThrowIfAny(session.Ending);
        var named = entries.FindAll(HasId);
        var needsNode = named.Count > 0 || entries.Exists(entry => !entry.Command.Symbol.IsNone);
        var owners = needsNode ? await ResolveAsync(named) : [];
        var next = 0;
        foreach (var entry in entries)
        {
            if (entry.Routed is { } routed)
                routed.SetResult();
            else if (HasId(entry))
                await SendAsync(entry, OwnerOrAny(owners[next++]));
            else if (entry.Command.Kind.IsForBalance())
                await SendAsync(entry, session.For(Partition.OfLedger));
            else if (!entry.Command.Symbol.IsNone)
                await SendAsync(entry, session.For(entry.Command.Symbol));
            else if (entry.Answer is { } answer)
                answer.SetResult(JoinAsync([.. partitions.Select(partition => partition.SubmitAsync(entry.Command))]));
            else
                await Task.WhenAll(partitions.Select(partition => partition.PostAsync(entry.Command).AsTask()));
        }
    }

    private async Task<byte[]> ResolveAsync(List<Entry> named)
    {
        while (true)
        {
            var request = new ResolveIds(login, [.. named.Select(one => one.Command.Id)], [.. named.Select(Wanted)]);
            var answer = await desk.AskAsync<SessionMessage>(request with { Placement = placement.Digest });
            if (answer is not PlacementChanged changed)
                return ((IdsResolved)answer).Partitions;
            placement = changed.Placement;
        }
    }

    private byte Wanted(Entry entry) =>
        entry.Command.Kind == CommandKind.Place ? (byte)PartitionOf(entry.Command.Symbol) : ResolveIds.None;

    // Any partition can reject the cancel of an id that nobody has used.
    private ClientSession OwnerOrAny(byte owner) =>
        owner == ResolveIds.None
            ? Array.Find(partitions, partition => partition.IsConnected) ?? partitions[0]
            : session.For(owner);

    private static ValueTask SendAsync(Entry entry, ClientSession partition)
    {
        if (entry.Answer is null)
            return partition.PostAsync(entry.Command);
        entry.Answer.SetResult(partition.SubmitAsync(entry.Command));
        return default;
    }

    private readonly record struct Entry(
        PackedCommand Command,
        TaskCompletionSource<Task<IReadOnlyList<Report>>>? Answer = null,
        TaskCompletionSource? Routed = null);
}
