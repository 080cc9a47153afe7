using ActorExchange.Gateways.Http.Api;
using ActorExchange.Gateways.Http.Guards;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>Accepts WebSockets, up to their limit.</summary>
internal sealed class StreamRoute(Entrance entrance, HttpOptions options, CancellationToken stopping)
{
    private int open;

    public void Map(IEndpointRouteBuilder routes) => routes.MapGet("/api/stream", AcceptAsync);

    private async Task AcceptAsync(HttpContext context)
    {
        RequestTarget.Read(context.Request);
        var caller = entrance.Caller(context.Request);
        if (!context.WebSockets.IsWebSocketRequest)
            throw ProblemException.BadField("Upgrade", "this route is a WebSocket");
        try
        {
            if (Interlocked.Increment(ref open) > options.MaxStreams)
            {
                throw new ProblemException(
                    StatusCodes.Status503ServiceUnavailable,
                    $"the host is at its limit of {options.MaxStreams} streams");
            }
            using var socket = await context.WebSockets.AcceptWebSocketAsync();
            using var messages = new MessageSocket(socket, options.SendTimeout);
            await using var conversation = new Conversation(messages, entrance, caller);
            await conversation.RunAsync(options.KeyTimeout, stopping);
        }
        finally
        {
            Interlocked.Decrement(ref open);
        }
    }
}
