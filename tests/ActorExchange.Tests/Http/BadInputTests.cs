using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ActorExchange.Tests.Http;

public sealed class BadInputTests : HttpTest
{
    private const string Order = "{'id':1,'symbol':'A','side':'buy','price':10,'quantity':5}";

    [Fact]
    public async Task A_bad_field_is_named_and_spends_no_id()
    {
        await ServeAsync();
        (string Good, string Bad, string? Field)[] cases =
        [
            ("'id':1,", "", "id"), ("'id':1", "'id':-1", "id"), ("'id':1", "'id':1.5", "id"),
            ("'id':1", "'id':18446744073709551616", "id"), ("'id':1", "'id':1,'id':2", "id"),
            ("'A'", "'A B'", "symbol"), ("'A'", "['A']", "symbol"), ("'buy'", "'hold'", "side"),
            ("'price':10,", "", "price"), ("10", "null", "price"), ("10", "'1,000'", "price"), ("10", "1e999", "price"),
            ("10", "10.0000000000000000000000000000001", "price"), ("5", "true", "quantity"),
            ("5", "5,'postonly':true", "postonly"), ("5", "5,'postOnly':1", "postOnly"), ("5", "5,'stp':'x'", "stp"),
            ("5", "5,'timeInForce':'day'", "timeInForce"), ("5", "5,'until':'tomorrow'", "until"),
            ("}", "", null), ("}", "}{}", null), ("'A'", @"'\ud800'", null), (Order, "[]", null), (Order, "", null),
        ];

        foreach (var (good, bad, field) in cases)
            Assert.Equal((400, field), (await Alice.SendAsync("POST", "api/orders", Order.Replace(good, bad))).Problem);

        Assert.Equal(["rested 1 10 5"], (await Alice.SendAsync("POST", "api/orders", "\uFEFF" + Order)).Reports);
    }

    [Fact]
    public async Task A_bad_URL_is_refused_and_cancels_nothing()
    {
        await ServeAsync();
        await Alice.PlaceAsync("1 buy A 10 5");
        (string Method, string Path, int Status, string? Field)[] cases =
        [
            ("DELETE", "api/orders/", 400, "id"), ("DELETE", "api/orders/one", 400, "id"),
            ("DELETE", "api/orders?symbl=B", 400, "symbl"), ("DELETE", "api/orders?symbol=", 400, "symbol"),
            ("DELETE", "api/orders?symbol=A&symbol=B", 400, "symbol"), ("GET", "api/books/A%20B", 400, "symbol"),
            ("GET", "api/books/A?levels=0", 400, "levels"), ("GET", "api/stream", 400, "Upgrade"),
            ("GET", "api/stream?key=x", 400, "key"), ("GET", "nowhere", 404, null), ("PUT", "api/orders", 405, null),
        ];

        foreach (var (method, path, status, field) in cases)
            Assert.Equal((status, field), (await Alice.SendAsync(method, path)).Problem);

        Assert.Equal(["1"], (await Alice.GetAsync("api/orders")).Json.Rows("id"));
    }

    [Fact]
    public async Task A_body_must_be_JSON_and_small()
    {
        await ServeAsync();

        using var form = new StringContent(Order.Replace('\'', '"'));
        Assert.Equal((415, "Content-Type"), (await Alice.SendAsync("POST", "api/orders", form)).Problem);
        Assert.Equal((413, null), (await Alice.SendAsync("POST", "api/orders", Order.PadRight(16_385))).Problem);
        Assert.Equal(["rested 1 10 5"], (await Alice.SendAsync("POST", "api/orders", Order.PadRight(16_384))).Reports);
    }

    [Fact]
    public async Task Bytes_that_are_not_HTTP_get_a_400_and_harm_nobody()
    {
        await ServeAsync();
        using var stranger = await DialAsync();

        Assert.StartsWith("HTTP/1.1 400", await AskAsync(stranger, "8=FIX.4.4\u00019=5\u0001\r\n\r\n"));
        Assert.Equal(["rested 1 10 5"], (await Alice.PlaceAsync("1 buy A 10 5")).Reports);
    }

    [Fact]
    public async Task A_connection_past_the_limit_is_closed_and_the_others_go_on()
    {
        const string health = "GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n";
        await ServeAsync(options: Defaults with { MaxConnections = 1 });
        using var first = await DialAsync();
        Assert.StartsWith("HTTP/1.1 200", await AskAsync(first, health));

        using var second = await DialAsync();

        Assert.Equal(0, await second.ReceiveAsync(new byte[1]).Soon());
        Assert.Contains("ready", await AskAsync(first, health));
    }

    private static async Task<string> AskAsync(Socket socket, string request)
    {
        await socket.SendAsync(Encoding.ASCII.GetBytes(request));
        var (answer, buffer) = ("", new byte[4096]);
        while (!answer.EndsWith("0\r\n\r\n", StringComparison.Ordinal)
            && await socket.ReceiveAsync(buffer).Soon() is > 0 and var count)
        {
            answer += Encoding.ASCII.GetString(buffer, 0, count);
        }
        return answer;
    }

    private async Task<Socket> DialAsync()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        await socket.ConnectAsync(IPAddress.Loopback, new Uri(Gateway.Url).Port);
        return socket;
    }
}
