using System.Net.WebSockets;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>One WebSocket from its opening to its close.</summary>
internal sealed class Conversation : IAsyncDisposable
{
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(5);

    private readonly Pumps own = new(), subscriptions = new();
    private readonly MessageSocket socket;
    private readonly Entrance entrance;
    private readonly Requests requests;

    public Conversation(MessageSocket socket, Entrance entrance, Identity? caller)
    {
        (this.socket, this.entrance) = (socket, entrance);
        requests = new Requests(socket, entrance, caller, own, subscriptions);
    }

    public async Task RunAsync(TimeSpan keyTimeout, CancellationToken stopping)
    {
        own.Start("heartbeat", BeatAsync);
        own.Start("deadline", stop => ExpectKeyAsync(keyTimeout, stop));
        own.Start("stopping", stop => FailWhenStoppingAsync(stopping, stop));
        try
        {
            await ConverseAsync();
        }
        catch (Exception error) when (!MessageSocket.IsLoss(error))
        {
            await Task.WhenAll(own.StopAllAsync(), subscriptions.StopAllAsync());
            await EndAsync(error).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        catch (Exception error) when (MessageSocket.IsLoss(error))
        {
            // There is nobody left to tell.
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(own.StopAllAsync(), subscriptions.StopAllAsync());
        await requests.DisposeAsync();
    }

    private static async Task FailWhenStoppingAsync(CancellationToken stopping, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stopping, stop);
        await Task.Delay(Timeout.Infinite, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        throw new ProblemException(StatusCodes.Status503ServiceUnavailable, "the exchange is stopping");
    }

    private async Task ConverseAsync()
    {
        while (true)
        {
            var next = socket.ReceiveAsync();
            await await Task.WhenAny(own.Failure, subscriptions.Failure, next);
            if (await next is not { } message)
                return;
            try
            {
                await requests.HandleAsync(Fields.Parse(message));
            }
            catch (ProblemException problem) when (problem.Status == StatusCodes.Status400BadRequest)
            {
                await socket.SendAsync(Messages.Error(problem));
            }
        }
    }

    private async Task EndAsync(Exception error)
    {
        var problem = Messages.Error(error);
        await socket.SendAsync(problem);
        await socket.CloseAsync(
            problem.Status < 500 ? WebSocketCloseStatus.PolicyViolation : WebSocketCloseStatus.EndpointUnavailable,
            problem.Title);
    }

    // A page cannot see pings, so without these it could not tell a quiet market from a dead line.
    private async Task BeatAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(HeartbeatInterval);
        while (await timer.WaitForNextTickAsync(stop))
            await socket.SendAsync(Messages.Heartbeat);
    }

    private async Task ExpectKeyAsync(TimeSpan timeout, CancellationToken stop)
    {
        await Task.Delay(timeout, stop);
        entrance.AsReader(requests.Caller, "key");
    }
}
