using System.Diagnostics;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>
/// The client's end of a session: each command takes effect once, and each report arrives once, in order. Callers'
/// threads and the connection meet under one lock, which is held only to queue and count.
/// </summary>
internal sealed class ClientSession : ISession
{
    private const int MaxBacklog = SessionLimits.UnansweredCommands + (8 * SessionLimits.PacketCommands);

    private readonly Lock gate = new();
    private readonly Link link = new();
    private readonly Outbox outbox = new();
    private readonly Inbox inbox = new();
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IDialer dialer;
    private readonly ExchangeClientOptions options;
    private readonly Partition partition;
    private readonly ISessionOwner? owner;
    private readonly Waiters waiters;
    private Task running = Task.CompletedTask;
    private ExchangeException? ending;
    private long acknowledged;
    private uint number;
    private bool isCorked;

    private ClientSession(IDialer dialer, ExchangeClientOptions options, Partition partition, ISessionOwner? owner)
    {
        (this.dialer, this.options, this.partition, this.owner) = (dialer, options, partition, owner);
        waiters = new Waiters(options.Account, partition.Index);
        Feeds = new Feeds(gate, link);
    }

    public string Account => options.Account;

    public Feeds Feeds { get; }

    /// <summary>Whether the host has ever welcomed it.</summary>
    public bool HasBegun => number != 0;

    public bool IsLeaving { get; private set; }

    public ExchangeException? Ending => ending;

    public bool IsConnected => link.IsWelcomed;

    public ReportPosition StartedAfter { get; private set; } = ReportPosition.Start;

    /// <summary>How many partitions the host said that it has, if it turned out to be a cluster's node.</summary>
    public int? ClusterPartitions { get; private set; }

    public int Partitions => 1;

    public Task Ended => ended.Task;

    public static ClientSession Start(
        IDialer dialer, ExchangeClientOptions options, Partition? partition = null, ISessionOwner? owner = null)
    {
        var session = new ClientSession(dialer, options, partition ?? Partition.Only, owner);
        session.running = Task.Run(new Connector(dialer, options, session, session.gate, session.link).RunAsync);
        return session;
    }

    public async Task WaitForWelcomeAsync(CancellationToken cancellation)
    {
        await ((Task)started.Task.WaitAsync(cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (started.Task.IsCompletedSuccessfully)
            return;
        End(Endings.Closed());
        await running.ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        await started.Task.ConfigureAwait(false);
    }

    /// <summary>Gives queued commands and the logout ten seconds each, then ends the session regardless.</summary>
    public async Task CloseAsync()
    {
        await FlushAsync().WaitAsync(Connector.MaxSilence).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool isLinked;
        lock (gate)
        {
            (isLinked, IsLeaving) = (link.IsWelcomed, true);
            if (isLinked)
                link.Send(new Logout());
        }
        if (isLinked)
            await Ended.WaitAsync(Connector.MaxSilence).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        End(Endings.Closed());
        await running.ConfigureAwait(false);
    }

    public ClientSession For(int partition) =>
        partition == 0 ? this : throw new ExchangeException(ExchangeError.BadMessage, "there is only one partition");

    public ClientSession For(Symbol symbol) => this;

    public async Task<string> StatusAsync()
    {
        var heading = $"{dialer.Name} is a single host, and not part of a cluster\n";
        try
        {
            return heading + await FactsAsync().ConfigureAwait(false);
        }
        catch (ExchangeException error) when (error.Error == ExchangeError.BadMessage)
        {
            // A host of release 0.1.0 has no more to tell.
            return heading;
        }
    }

    /// <summary>What the pipeline says of itself, a line for each fact.</summary>
    public async Task<string> FactsAsync() => string.Concat(
        await new DeskQueries(this).RowsAsync(QueryKind.GetStatus, (ref row) => row.Text(), default)
            .ConfigureAwait(false));

    public ValueTask PostAsync(in PackedCommand command)
    {
        lock (gate)
        {
            Queue(command);
            return outbox.Queued - outbox.Answered > MaxBacklog
                ? new ValueTask(waiters.ForRoom(outbox.Queued - SessionLimits.UnansweredCommands))
                : default;
        }
    }

    public Task<IReadOnlyList<Report>> SubmitAsync(in PackedCommand command)
    {
        lock (gate)
        {
            Queue(command);
            return waiters.ForAnswer(outbox.Queued);
        }
    }

    /// <summary>While it is corked, commands gather into packets and none leaves.</summary>
    public void Cork(bool isOn)
    {
        lock (gate)
        {
            isCorked = isOn;
            SendCommands();
        }
    }

    public Task FlushAsync(Symbol scope = default)
    {
        lock (gate)
        {
            return outbox.Answered == outbox.Queued ? Task.CompletedTask
                : ending is null ? waiters.ForFlush(outbox.Queued)
                : Task.FromException(ending);
        }
    }

    public void BeginReading()
    {
        lock (gate)
            inbox.BeginReading();
    }

    public void EndReading()
    {
        lock (gate)
            inbox.EndReading();
    }

    public ValueTask<bool> WaitForReportsAsync(CancellationToken cancellation) => inbox.WaitAsync(cancellation);

    public Reports? TakeReports()
    {
        lock (gate)
        {
            var packet = inbox.TryTake();
            AcknowledgeReports(isHeartbeat: false);
            return packet;
        }
    }

    public Task<List<ReadOnlyMemory<byte>>> QueryAsync(
        QueryKind query, Symbol symbol, long argument, CancellationToken cancellation) =>
        Feeds.QueryAsync(new OpenFeed(0, query, symbol, argument), cancellation);

    public void End(ExchangeException cause)
    {
        lock (gate)
        {
            if (ending is not null)
                return;
            (ending, link.IsWelcomed) = (cause, false);
            started.TrySetException(cause);
            waiters.Fail(cause);
            inbox.Complete(Endings.FailureIn(cause));
            Feeds.End(cause);
            ended.SetResult();
        }
    }

    public void Receive(Packet packet)
    {
        lock (gate)
        {
            if (!link.Owns(packet) || ending is not null)
                return;
            link.LastHeard = Stopwatch.GetTimestamp();
            if (packet.Message is Goodbye goodbye)
                End(IsLeaving ? Endings.Closed() : new ExchangeException(goodbye.Error, goodbye.Cause));
            else if (packet.Message is LinkBroken || !link.CountInOrder(packet))
                LogIn();
            else if (packet.Message is Welcome welcome)
                OnWelcome(welcome);
            else if (packet.Message is Partitioned cluster)
                OnPartitioned(cluster);
            else if (packet.Message is Reports reports)
                OnReports(reports);
            else if (packet.Message is Page page)
                Feeds.Deliver(page);
        }
    }

    /// <summary>Starts a new link. The caller holds the lock.</summary>
    public void LogIn()
    {
        var after = HasBegun ? inbox.Received : options.ReportsAfter?[partition.Index] ?? -1;
        link.Restart(options.ToLogin() with { IsResuming = HasBegun, ReportsAfter = after });
    }

    /// <summary>The caller holds the lock.</summary>
    public void AcknowledgeReports(bool isHeartbeat)
    {
        var callerWaits = waiters.NeedReports || owner?.HasWaitingCaller == true;
        var upTo = Math.Max(acknowledged, inbox.Acknowledgeable(callerWaits));
        if (link.IsWelcomed && (isHeartbeat || upTo - acknowledged >= SessionLimits.UnacknowledgedReports / 8))
            link.Send(new Acknowledge(acknowledged = upTo, isHeartbeat));
    }

    private void Queue(in PackedCommand command)
    {
        Endings.ThrowIfAny(ending);
        outbox.Add(command);
        SendCommands();
    }

    private void SendCommands()
    {
        while (link.IsWelcomed && !isCorked && outbox.Take() is { } packet)
            link.Send(packet);
    }

    private void OnReports(Reports packet)
    {
        var sequence = packet.First;
        for (var reader = new ByteReader(packet.Bytes.Span); reader.HasMore; sequence++)
        {
            var record = reader.Record();
            var (session, isLast) = ReportCodec.AnswerOf(record);
            if (session != number)
                continue;
            waiters.Collect(outbox.Answered + 1, record, sequence);
            if (isLast)
            {
                outbox.Answer();
                waiters.EndAnswer();
            }
        }

        // In this order, so that whoever wakes from a flush finds its reports in the inbox.
        inbox.Add(partition.Index == 0 ? packet : packet with { Partition = partition.Index });
        owner?.OnReports();
        waiters.Release(outbox.Answered);
        AcknowledgeReports(isHeartbeat: false);
        SendCommands();
    }

    private void OnPartitioned(Partitioned cluster)
    {
        ClusterPartitions = cluster.Count;
        End(new ExchangeException(ExchangeError.SessionLost, "the host has become a cluster, so connect afresh"));
    }

    private void OnWelcome(Welcome welcome)
    {
        if (!HasBegun)
        {
            inbox.StartAfter(welcome.ReportsAfter);
            StartedAfter = welcome.ReportsAfter;
        }
        (number, link.IsWelcomed, acknowledged) = (welcome.Number, true, welcome.ReportsAfter);
        outbox.Rewind(welcome.Accepted);
        SendCommands();
        Feeds.Lapse();
        if (IsLeaving)
            link.Send(new Logout());
        started.TrySetResult();
    }
}
