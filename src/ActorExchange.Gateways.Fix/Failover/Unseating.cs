using ActorExchange.Actors.Access;
using ActorExchange.Client.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Gateways.Fix.Failover;

/// <summary>
/// Logs a FIX session's last owner out of the exchange. The database cannot stop commands that are committed and on
/// their way, and a node that woke with a replace in hand would undo any later one.
/// </summary>
internal static class Unseating
{
    /// <summary>Above any link of the seat's own client, so that the exchange listens to this one instead.</summary>
    private const int FirstLink = 1 << 30;

    private const int MaxAttempts = 120;

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(500);

    /// <summary>Completes once the exchange takes no more commands from these seats.</summary>
    /// <exception cref="ExchangeException">A partition does not answer, or refuses the account.</exception>
    public static Task RunAsync(ExchangeAccess exchange, Identity identity, Seat[] seats, CancellationToken stop)
    {
        var login = identity.ToOptions().ToLogin() with { IsResuming = true };
        return Task.WhenAll(seats.Select(seat => CloseAsync(exchange, login, seat, stop)));
    }

    private static async Task CloseAsync(ExchangeAccess exchange, Login login, Seat seat, CancellationToken stop)
    {
        var ended = new TaskCompletionSource<Goodbye>(TaskCreationOptions.RunContinuationsAsynchronously);
        IConnection? line = null;
        await using var dialled = line = await exchange.Dialer.DialAsync(Receive, stop);
        for (var link = FirstLink; !ended.Task.IsCompleted; link++)
        {
            stop.ThrowIfCancellationRequested();
            if (link == FirstLink + MaxAttempts)
                throw new ExchangeException(ExchangeError.Unreachable, "a partition of the exchange does not answer");
            line.Send(new Packet(seat.Session, link, 0, login) { Partition = seat.Partition });
            await ((Task)ended.Task.WaitAsync(Retry, stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        if (await ended.Task is { Error: not (ExchangeError.Closed or ExchangeError.SessionLost) } refusal)
            throw new ExchangeException(refusal.Error, refusal.Cause);

        void Receive(Packet packet)
        {
            if (packet.Message is Welcome)
                line!.Send(new Packet(seat.Session, packet.Link, 1, new Logout()) { Partition = seat.Partition });
            else if (packet.Message is Goodbye goodbye && goodbye != Goodbye.Closing)
                ended.TrySetResult(goodbye);
        }
    }
}
