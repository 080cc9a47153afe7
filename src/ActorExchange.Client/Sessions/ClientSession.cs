using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>
/// The client's end of a session: each command takes effect once, and each report arrives once, in order. Callers'
/// threads and the connection meet under one lock, which is held only to queue and count.
/// </summary>
internal sealed partial class ClientSession(
    IDialer dialer, ExchangeClientOptions options, Partition partition, ISessionOwner? owner) : ISession
{
    private const int MaxBacklog = SessionLimits.UnansweredCommands + (8 * SessionLimits.PacketCommands);

    private readonly Lock gate = new();
    private readonly Outbox outbox = new();
    private readonly Inbox inbox = new();
    private readonly Waiters waiters = new(options.Account, partition.Index);
    private ExchangeException? ending;
    private long acknowledged;

    public string Account => options.Account;

    public ExchangeException? Ending => ending;

    public ClientSession For(int partition) =>
        partition == 0 ? this : throw new ExchangeException(ExchangeError.BadMessage, "there is only one partition");

    public ClientSession For(Symbol symbol) => this;

    public Task<string> StatusAsync() =>
        Task.FromResult($"{dialer.Name} is a single host, and not part of a cluster\n");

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

    private void Queue(in PackedCommand command)
    {
        ThrowIfEnded();
        outbox.Add(command);
        SendCommands();
    }

    private void SendCommands()
    {
        while (isWelcomed && outbox.Take() is { } packet)
            Send(packet);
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

    private void AcknowledgeReports(bool isHeartbeat)
    {
        var callerWaits = waiters.NeedReports || owner?.HasWaitingCaller == true;
        var upTo = Math.Max(acknowledged, inbox.Acknowledgeable(callerWaits));
        if (isWelcomed && (isHeartbeat || upTo - acknowledged >= SessionLimits.UnacknowledgedReports / 8))
            Send(new Acknowledge(acknowledged = upTo, isHeartbeat));
    }

    private void ThrowIfEnded()
    {
        if (ending is not null)
            throw new ExchangeException(ending.Error, ending.Message, ending.InnerException);
    }

    public void End(ExchangeException cause)
    {
        lock (gate)
        {
            if (ending is not null)
                return;
            (ending, isWelcomed) = (cause, false);
            var error = cause.Error == ExchangeError.Closed ? null : cause;
            started.TrySetException(cause);
            waiters.Fail(cause);
            inbox.Complete(error);
            foreach (var feed in feeds.Values)
                feed.Writer.TryComplete(error);
            ended.SetResult();
        }
    }
}
