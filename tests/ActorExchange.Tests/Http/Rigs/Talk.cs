using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace ActorExchange.Tests.Http;

/// <summary>A WebSocket to the gateway. In JSON here, ' stands for a double quote.</summary>
internal sealed class Talk(ClientWebSocket socket) : IAsyncDisposable
{
    private readonly byte[] buffer = new byte[1 << 20];

    public ClientWebSocket Socket => socket;

    public static async Task<Talk> OpenAsync(Caller caller)
    {
        var socket = new ClientWebSocket();
        foreach (var (name, value) in caller.Headers)
            socket.Options.SetRequestHeader(name, value);
        await socket.ConnectAsync(new Uri($"ws{caller.Url[4..]}api/stream"), caller.Client, default).Soon();
        return new Talk(socket);
    }

    public Task SayAsync(string json) =>
        socket.SendAsync(Encoding.UTF8.GetBytes(json.Replace('\'', '"')), WebSocketMessageType.Text, true, default);

    /// <summary>The next message other than a heartbeat, or null at the close.</summary>
    public Task<JsonNode?> HearAsync() => ReceiveAsync().Soon();

    /// <summary>The named fields of the next message.</summary>
    public async Task<string?> HearAsync(string names) => (await HearAsync())?.Row(names);

    public async Task<WebSocketCloseStatus?> ClosedAsync()
    {
        Assert.Null(await HearAsync());
        await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
        return socket.CloseStatus;
    }

    public ValueTask DisposeAsync()
    {
        socket.Dispose();
        return default;
    }

    private async Task<JsonNode?> ReceiveAsync()
    {
        for (var length = 0; ;)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), default);
            length += part.Count;
            if (part.MessageType == WebSocketMessageType.Close)
                return null;
            if (!part.EndOfMessage)
                continue;
            if (JsonNode.Parse(buffer.AsSpan(0, length)) is { } message && message.Row("type") != "heartbeat")
                return message;
            length = 0;
        }
    }
}
