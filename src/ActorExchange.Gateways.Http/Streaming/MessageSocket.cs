using System.Net.WebSockets;
using System.Text.Json;
using ActorExchange.Gateways.Http.Json;

namespace ActorExchange.Gateways.Http.Streaming;

/// <summary>
/// A WebSocket of JSON messages. It queues none: a sender waits its turn, which leaves a slow reader's backlog to the
/// session's own bounds, and a reader that takes nothing for too long is cut off.
/// </summary>
internal sealed class MessageSocket(WebSocket socket, TimeSpan patience) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    // One more than the limit, to tell a message that fills it from one that passes it.
    private readonly byte[] buffer = new byte[HttpOptions.MaxMessageBytes + 1];

    public static bool IsLoss(Exception error) =>
        error is WebSocketException or OperationCanceledException or IOException or ObjectDisposedException;

    /// <summary>The next message, valid until the next call, or null once the socket is closing.</summary>
    public async Task<ReadOnlyMemory<byte>?> ReceiveAsync()
    {
        for (var length = 0; ;)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
                await CloseAsync(WebSocketCloseStatus.NormalClosure, "");
            else if (part.MessageType == WebSocketMessageType.Binary)
                await CloseAsync(WebSocketCloseStatus.InvalidMessageType, "messages are JSON text");
            else if (length == buffer.Length)
                await CloseAsync(WebSocketCloseStatus.MessageTooBig, $"a message has at most {length - 1} bytes");
            else if (part.EndOfMessage)
                return buffer.AsMemory(0, length);
            if (socket.State != WebSocketState.Open)
                return null;
        }
    }

    public Task SendAsync(object message)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(message, JsonForm.Options);
        return InTurnAsync(timeout => socket.SendAsync(json, WebSocketMessageType.Text, endOfMessage: true, timeout));
    }

    /// <summary>Says why the stream ends, and waits for the other end to agree, so that it has heard.</summary>
    public Task CloseAsync(WebSocketCloseStatus status, string cause) => InTurnAsync(timeout =>
        socket.State is WebSocketState.Open or WebSocketState.CloseReceived
            ? socket.CloseAsync(status, cause, timeout)
            : Task.CompletedTask);

    public void Dispose() => turn.Dispose();

    private async Task InTurnAsync(Func<CancellationToken, Task> write)
    {
        await turn.WaitAsync();
        try
        {
            // Cancelling a write aborts the socket, which ends everything else that uses it.
            using var timeout = new CancellationTokenSource(patience);
            await write(timeout.Token);
        }
        finally
        {
            turn.Release();
        }
    }
}
