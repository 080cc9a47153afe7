using System.Diagnostics;
using System.Net.Sockets;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>Keeps a session connected until it ends: dials, beats, and dials again after any loss.</summary>
internal sealed class Connector(
    IDialer dialer, ExchangeClientOptions options, ClientSession session, Lock gate, Link link)
{
    public static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan LoginRetry = TimeSpan.FromSeconds(0.9);
    private static readonly TimeSpan RedialPause = TimeSpan.FromMilliseconds(100);

    public async Task RunAsync()
    {
        for (var attempt = 1; !session.Ended.IsCompleted; attempt++)
        {
            var cause = await ConnectAndServeAsync();
            if (session.IsLeaving)
                session.End(Endings.Closed());
            else if (!session.HasBegun && attempt >= dialer.Choices)
                session.End(new(ExchangeError.Unreachable, $"cannot reach the exchange at {dialer.Name}: {cause}"));
            else if (session.HasBegun && Stopwatch.GetElapsedTime(link.LastHeard) >= options.ReconnectTimeout)
                session.End(new(ExchangeError.Unreachable, $"lost the exchange at {dialer.Name}: {cause}"));
            await Task.WhenAny(session.Ended, Task.Delay(RedialPause));
        }
    }

    /// <summary>Returns the cause of the connection's end.</summary>
    private async Task<string> ConnectAndServeAsync()
    {
        try
        {
            using var timeout = new CancellationTokenSource(MaxSilence);
            await using var dialled = await dialer.DialAsync(session.Receive, timeout.Token);
            return await ServeAsync(dialled);
        }
        catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
        {
            return error is OperationCanceledException ? "no answer" : error.Message;
        }
        catch (Exception error)
        {
            session.End(
                error as ExchangeException ?? new ExchangeException(ExchangeError.Unreachable, error.Message, error));
            return error.Message;
        }
    }

    private async Task<string> ServeAsync(IConnection dialled)
    {
        var since = Stopwatch.GetTimestamp();
        lock (gate)
        {
            link.Connect(dialled);
            session.LogIn();
        }
        var over = Task.WhenAny(dialled.Closed, session.Ended);

        // Counted in heartbeats too, so that a pause of this process is not taken for the host's silence.
        var (beats, heard) = (0, since);
        while (!over.IsCompleted && beats * SessionLimits.HeartbeatInterval < MaxSilence)
        {
            await ((Task)over.WaitAsync(SessionLimits.HeartbeatInterval))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (gate)
            {
                (beats, heard) = link.LastHeard > heard ? (0, link.LastHeard) : (beats + 1, heard);
                if (!link.IsWelcomed && session.Ending is null && Stopwatch.GetElapsedTime(link.LastLogin) > LoginRetry)
                    session.LogIn();
                session.AcknowledgeReports(isHeartbeat: true);
            }
        }
        lock (gate)
            link.Disconnect();
        return !dialled.Closed.IsCompleted ? "no answer"
            : !session.HasBegun && !options.UseTls
                ? "it closed the connection (is it an exchange, and does it need TLS?)"
            : "it closed the connection";
    }
}
