using System.Runtime.InteropServices;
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
    private readonly KnownIds known = new(generationBlocks: 2000);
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

    private static bool HasId(in Entry entry) =>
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
        var owners = await OwnersAsync(entries);

        // Or each partition's first few commands would leave one by one, each for a write of its own.
        Array.ForEach(partitions, partition => partition.Cork(true));
        try
        {
            var next = 0;
            foreach (var entry in entries)
            {
                var sending = Send(entry, HasId(entry) ? OwnerOrAny(owners[next++]) : null);
                if (sending.IsCompleted)
                {
                    await sending;
                    continue;
                }

                Array.ForEach(partitions, partition => partition.Cork(false));
                await sending;
                Array.ForEach(partitions, partition => partition.Cork(true));
            }
        }
        finally
        {
            Array.ForEach(partitions, partition => partition.Cork(false));
        }
    }

    private ValueTask Send(in Entry entry, ClientSession? owner)
    {
        var command = entry.Command;
        if (entry.Routed is { } routed)
            routed.SetResult();
        else if (owner is not null)
            return SendAsync(entry, owner);
        else if (command.Kind.IsForBalance())
            return SendAsync(entry, session.For(Partition.OfLedger));
        else if (!command.Symbol.IsNone)
            return SendAsync(entry, session.For(command.Symbol));
        else
            return SendToAll(entry);
        return default;
    }

    private ValueTask SendToAll(Entry entry)
    {
        if (entry.Answer is null)
            return new(Task.WhenAll(partitions.Select(partition => partition.PostAsync(entry.Command).AsTask())));
        entry.Answer.SetResult(JoinAsync([.. partitions.Select(partition => partition.SubmitAsync(entry.Command))]));
        return default;
    }

    /// <summary>
    /// The partition of each entry that has an id. Only a node knows whether a symbol has moved, so any needs asking.
    /// </summary>
    private async ValueTask<byte[]> OwnersAsync(List<Entry> entries)
    {
        var (ids, hasSymbols) = (new List<ulong>(entries.Count), false);
        foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
        {
            hasSymbols |= !entry.Command.Symbol.IsNone;
            if (HasId(entry))
                ids.Add(entry.Command.Id);
        }

        var owners = known.Find(login.Account, CollectionsMarshal.AsSpan(ids));
        if (!hasSymbols && !owners.Contains(ResolveIds.None))
            return owners;
        for (ulong[] asked = [.. ids]; ;)
        {
            var request = new ResolveIds(login, asked, Wanted(entries, asked.Length)) { Placement = placement.Digest };
            var answer = await desk.AskAsync<SessionMessage>(request);
            if (answer is IdsResolved resolved)
            {
                known.Add(login.Account, asked, resolved.Partitions);
                return resolved.Partitions;
            }

            placement = ((PlacementChanged)answer).Placement;
        }
    }

    private byte[] Wanted(List<Entry> entries, int count)
    {
        var (wanted, next) = (new byte[count], 0);
        foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
        {
            if (entry.Command.Kind == CommandKind.Place)
                wanted[next++] = (byte)PartitionOf(entry.Command.Symbol);
            else if (HasId(entry))
                wanted[next++] = ResolveIds.None;
        }

        return wanted;
    }

    // Any partition can reject the cancel of an id that nobody has used.
    private ClientSession OwnerOrAny(byte owner) =>
        owner == ResolveIds.None
            ? Array.Find(partitions, partition => partition.IsConnected) ?? partitions[0]
            : session.For(owner);

    private static ValueTask SendAsync(in Entry entry, ClientSession partition)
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
