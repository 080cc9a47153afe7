using System.Diagnostics;
using System.Net.Sockets;
using System.Security.Cryptography;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

// Connecting, logging in, and doing both again after any loss.
internal sealed partial class ClientSession
{
    public static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan LoginRetry = TimeSpan.FromSeconds(0.9);
    private static readonly TimeSpan RedialPause = TimeSpan.FromMilliseconds(100);

    private readonly long id = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(8));
    private readonly TaskCompletionSource started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task running = Task.CompletedTask;
    private IConnection? connection;
    private int link;
    private long packetsSent, packetsReceived;
    private long lastHeard = Stopwatch.GetTimestamp(), lastLogin;
    private bool isWelcomed, isLeaving;
    private uint number;

    public bool IsConnected => isWelcomed;

    public ReportPosition StartedAfter { get; private set; } = ReportPosition.Start;

    /// <summary>How many partitions the host said that it has, if it turned out to be a cluster's node.</summary>
    public int? ClusterPartitions { get; private set; }

    public Task Ended => ended.Task;

    public static ClientSession Start(
        IDialer dialer, ExchangeClientOptions options, Partition? partition = null, ISessionOwner? owner = null)
    {
        var session = new ClientSession(dialer, options, partition ?? Partition.Only, owner);
        session.running = Task.Run(session.RunAsync);
        return session;
    }

    public async Task WaitForWelcomeAsync(CancellationToken cancellation)
    {
        await ((Task)started.Task.WaitAsync(cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (started.Task.IsCompletedSuccessfully)
            return;
        End(Closed());
        await running.ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        await started.Task.ConfigureAwait(false);
    }

    /// <summary>Gives queued commands and the logout ten seconds each, then ends the session regardless.</summary>
    public async Task CloseAsync()
    {
        await FlushAsync().WaitAsync(MaxSilence).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bool isLinked;
        lock (gate)
        {
            (isLinked, isLeaving) = (isWelcomed, true);
            if (isLinked)
                Send(new Logout());
        }
        if (isLinked)
            await ended.Task.WaitAsync(MaxSilence).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        End(Closed());
        await running.ConfigureAwait(false);
    }

    public static ExchangeException Closed() => new(ExchangeError.Closed, "the session is closed");

    private async Task RunAsync()
    {
        for (var attempt = 1; !ended.Task.IsCompleted; attempt++)
        {
            var cause = await ConnectAndServeAsync();
            if (isLeaving)
                End(Closed());
            else if (number == 0 && attempt >= dialer.Choices)
                End(new(ExchangeError.Unreachable, $"cannot reach the exchange at {dialer.Name}: {cause}"));
            else if (number != 0 && Stopwatch.GetElapsedTime(lastHeard) >= options.ReconnectTimeout)
                End(new(ExchangeError.Unreachable, $"lost the exchange at {dialer.Name}: {cause}"));
            await Task.WhenAny(ended.Task, Task.Delay(RedialPause));
        }
    }

    /// <summary>Returns the cause of the connection's end.</summary>
    private async Task<string> ConnectAndServeAsync()
    {
        try
        {
            using var timeout = new CancellationTokenSource(MaxSilence);
            await using var dialled = await dialer.DialAsync(Receive, timeout.Token);
            return await ServeAsync(dialled);
        }
        catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
        {
            return error is OperationCanceledException ? "no answer" : error.Message;
        }
        catch (Exception error)
        {
            End(error as ExchangeException ?? new ExchangeException(ExchangeError.Unreachable, error.Message, error));
            return error.Message;
        }
    }

    private async Task<string> ServeAsync(IConnection dialled)
    {
        var since = Stopwatch.GetTimestamp();
        lock (gate)
        {
            connection = dialled;
            LogIn();
        }
        var over = Task.WhenAny(dialled.Closed, ended.Task);

        // Counted in heartbeats too, so that a pause of this process is not taken for the host's silence.
        var (beats, heard) = (0, since);
        while (!over.IsCompleted && beats * SessionLimits.HeartbeatInterval < MaxSilence)
        {
            await ((Task)over.WaitAsync(SessionLimits.HeartbeatInterval))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (gate)
            {
                (beats, heard) = lastHeard > heard ? (0, lastHeard) : (beats + 1, heard);
                if (!isWelcomed && ending is null && Stopwatch.GetElapsedTime(lastLogin) > LoginRetry)
                    LogIn();
                AcknowledgeReports(isHeartbeat: true);
            }
        }
        lock (gate)
            (connection, isWelcomed, link) = (null, false, link + 1);
        return !dialled.Closed.IsCompleted ? "no answer"
            : number == 0 && !options.UseTls ? "it closed the connection (is it an exchange, and does it need TLS?)"
            : "it closed the connection";
    }

    private void LogIn()
    {
        (link, packetsSent, packetsReceived) = (link + 1, 0, 0);
        (isWelcomed, lastLogin) = (false, Stopwatch.GetTimestamp());
        var after = number == 0 ? options.ReportsAfter?[partition.Index] ?? -1 : inbox.Received;
        Send(options.ToLogin() with { IsResuming = number != 0, ReportsAfter = after });
    }

    private void Send(SessionMessage message) => connection?.Send(new Packet(id, link, packetsSent++, message));

    private void Receive(Packet packet)
    {
        lock (gate)
        {
            // A refusal is final, even if it answers a login that has since been repeated.
            var isRefusal =
                packet.Message is Goodbye { Error: ExchangeError.TooFarBehind or ExchangeError.SessionLost };
            if (packet.Session != id || (packet.Link != link && !isRefusal) || ending is not null)
                return;
            lastHeard = Stopwatch.GetTimestamp();
            if (packet.Message is Goodbye goodbye)
                End(isLeaving ? Closed() : new ExchangeException(goodbye.Error, goodbye.Cause));
            else if (packet.Message is LinkBroken || packet.Number != packetsReceived++)
                LogIn();
            else if (packet.Message is Welcome welcome)
                OnWelcome(welcome);
            else if (packet.Message is Partitioned cluster)
                OnPartitioned(cluster);
            else if (packet.Message is Reports reports)
                OnReports(reports);
            else if (packet.Message is Page page)
                OnPage(page);
        }
    }

    private void OnPartitioned(Partitioned cluster)
    {
        ClusterPartitions = cluster.Count;
        End(new ExchangeException(ExchangeError.SessionLost, "the host has become a cluster, so connect afresh"));
    }

    private void OnWelcome(Welcome welcome)
    {
        if (number == 0)
        {
            inbox.StartAfter(welcome.ReportsAfter);
            StartedAfter = welcome.ReportsAfter;
        }
        (number, isWelcomed, acknowledged) = (welcome.Number, true, welcome.ReportsAfter);
        outbox.Rewind(welcome.Accepted);
        SendCommands();
        LapseFeeds();
        if (isLeaving)
            Send(new Logout());
        started.TrySetResult();
    }
}
