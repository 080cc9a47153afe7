using System.Threading.Channels;
using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Client.Sessions;
using ActorExchange.Gateways.Fix.Orders;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Fix.Sessions;

/// <summary>
/// A FIX session's client of the exchange. It marks the reports that answer the session's own commands.
/// </summary>
internal sealed class ExchangeLink : IAsyncDisposable
{
    private readonly Channel<(Report, Attempt?)> reports = Channel.CreateBounded<(Report, Attempt?)>(4096);
    private readonly Dictionary<ulong, Queue<Sent>> unanswered = [];
    private readonly CancellationTokenSource stopping = new();
    private readonly Task reading;
    private ReportPosition? backlogEnd;

    private ExchangeLink(ExchangeClient client, ReportPosition? backlogEnd, Action wake)
    {
        (Client, Position, this.backlogEnd) = (client, client.StartPosition, backlogEnd);
        reading = Task.Run(() => ReadAsync(wake));
    }

    public ExchangeClient Client { get; }

    /// <summary>How far the reports have been taken.</summary>
    public ReportPosition Position { get; private set; }

    public bool HasUnanswered
    {
        get
        {
            lock (unanswered)
                return unanswered.Count > 0;
        }
    }

    /// <summary>Goes on where a stored session left off, and wakes it when there are reports to take.</summary>
    /// <exception cref="StoreException">The exchange lacks the reports that the session needs.</exception>
    public static Task<ExchangeLink> ConnectAsync(
        ExchangeAccess exchange, Counterparty party, SessionStore store, Action wake) =>
        ConnectAsync(exchange, exchange.Dialer, party, store.Database, store.ResumeAfter(), wake, default);

    /// <summary>The same, through a given dialer. It only names the database, and does not use it.</summary>
    public static async Task<ExchangeLink> ConnectAsync(
        ExchangeAccess exchange, IDialer dialer, Counterparty party, SessionDatabase database, ReportPosition? after,
        Action wake, CancellationToken cancellation)
    {
        try
        {
            ReportPosition? end = null;
            if (after is not null)
            {
                await using var probe = await exchange.ConnectAsync(party.Identity, cancellation: cancellation);
                end = probe.StartPosition;
            }
            var options = party.Identity.ToOptions(after, party.CancelOnDisconnect);
            var client = await ExchangeClient.ConnectAsync(dialer, options, cancellation);
            return new ExchangeLink(client, end, wake);
        }
        catch (ExchangeException error) when (error.Error is ExchangeError.TooFarBehind or ExchangeError.SessionLost)
        {
            throw new StoreException(
                database.Name, $"has open orders but does not match the journal ({error.Message}); {database.Remedy}");
        }
    }

    /// <summary>
    /// Whether every report from before the start is taken, and so all that an earlier process did is known.
    /// </summary>
    public bool HasCaughtUp()
    {
        if (backlogEnd is { } end && Enumerable.Range(0, ReportPosition.MaxPartitions).All(i => Position[i] >= end[i]))
            backlogEnd = null;
        return backlogEnd is null;
    }

    /// <exception cref="ExchangeException">The exchange has ended the session.</exception>
    public (Report Report, Attempt? Answered)? TryTake()
    {
        if (!reports.Reader.TryRead(out var next))
        {
            if (reading.IsCompleted)
                reading.GetAwaiter().GetResult();
            return null;
        }
        Position = Position.After(next.Item1);
        return next;
    }

    public void Send(Attempt attempt)
    {
        lock (unanswered)
        {
            if (!unanswered.TryGetValue(attempt.OrderId, out var line))
                unanswered[attempt.OrderId] = line = new Queue<Sent>(2);
            line.Enqueue(new Sent(attempt, Client.SubmitAsync(attempt.Command!)));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Client.DisposeAsync();
        stopping.Dispose();
    }

    private async Task ReadAsync(Action wake)
    {
        await foreach (var report in Client.ReadReportsAsync(stopping.Token))
        {
            await reports.Writer.WriteAsync((report, await AnsweredByAsync(report)), stopping.Token);
            wake();
        }
    }

    // The commands for one id are answered in the order sent, even in a cluster.
    private async ValueTask<Attempt?> AnsweredByAsync(Report report)
    {
        Queue<Sent>? line;
        Sent oldest;
        lock (unanswered)
        {
            if (!unanswered.TryGetValue(report.OrderId, out line))
                return null;
            oldest = line.Peek();
        }
        var first = (await oldest.Answer.WaitAsync(stopping.Token)).First(answer => answer.OrderId == report.OrderId);
        if ((first.Partition, first.Sequence) != (report.Partition, report.Sequence))
            return null;
        lock (unanswered)
        {
            line.Dequeue();
            if (line.Count == 0)
                unanswered.Remove(report.OrderId);
        }
        return oldest.Attempt;
    }

    private readonly record struct Sent(Attempt Attempt, Task<IReadOnlyList<Report>> Answer);
}
