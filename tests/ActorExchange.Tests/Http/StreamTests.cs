using System.Net.WebSockets;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Http;

public sealed class StreamTests : HttpTest
{
    private const string Subscribe = "{'type':'subscribe','symbol':'A'}";
    private const string News = "type symbol sequence side price quantity halted", Error = "type status field";

    [Fact]
    public async Task A_subscription_gives_a_snapshot_then_each_change_until_it_is_ended()
    {
        await ServeAsync();
        await Alice.PlaceAsync("1 sell A 10 50", "'show':5");
        var talk = await TalkAsync(Anyone, Subscribe);

        Assert.Equal(["10 5"], (await talk.HearAsync())!["asks"]!.Rows("price quantity"));
        await Bob.PlaceAsync("1 buy A 10 2");
        await Bob.SendAsync("POST", "api/instruments/A/halt");
        Assert.Equal("trade A 2 buy 10 2", await talk.HearAsync(News));
        Assert.Equal("level A 3 sell 10 3", await talk.HearAsync(News));
        Assert.Equal("status A 4 true", await talk.HearAsync(News));

        await talk.SayAsync("{'type':'unsubscribe','symbol':'A'}");
        Assert.Equal("unsubscribed A", await talk.HearAsync(News));
        await Alice.SendAsync("DELETE", "api/orders/1");
        await talk.SayAsync(Subscribe);
        Assert.Equal("depth A 1 true", await talk.HearAsync(News));
    }

    [Fact]
    public async Task A_rejection_is_explained_in_its_answer_and_on_the_stream()
    {
        const string Fields = "reason explanation", Explained = "price 150.25 is not a multiple of the tick, 1";
        await ServeAsync();
        var talk = await TalkAsync(Anyone, "{'type':'login','account':'alice'}");
        await talk.HearAsync();

        var answer = (await Alice.PlaceAsync("1 buy A 150.25 1")).Json;

        Assert.Equal(Explained, answer.Row(Fields));
        Assert.Equal([Explained], answer["reports"]!.Rows(Fields));
        Assert.Equal(Explained, (await talk.HearAsync())!["report"]!.Row(Fields));
    }

    [Fact]
    public async Task Reports_are_the_accounts_own_and_resume_after_a_position()
    {
        await ServeAsync();
        var first = await TalkAsync(Anyone, "{'type':'login','account':'alice'}");
        Assert.Equal("welcome alice 0", await first.HearAsync("type account position"));
        await Bob.PlaceAsync("7 buy A 5 1");
        await Alice.PlaceAsync("1 sell A 10 5");
        var position = await first.HearAsync("position");
        first.Socket.Abort();

        await Bob.PlaceAsync("8 buy A 10 2");
        var second = await TalkAsync(Alice, $"{{'type':'login','after':'{position}'}}");

        Assert.Equal("welcome 1", await second.HearAsync("type position"));
        var missed = (await second.HearAsync())!;
        Assert.Equal("report 2", missed.Row("type position"));
        Assert.Equal("traded 2 1 3", missed["report"]!.Row("kind sequence restingId incomingId open"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9999)]
    public async Task A_position_that_the_exchange_does_not_have_ends_the_stream(int after)
    {
        await ServeAsync("sessions.catch-up-reports = 1");
        await using (var earlier = await LogInAsync(Exchange, "alice"))
            await SendAsync(earlier, string.Join(';', Enumerable.Repeat("C 1", 9000)));

        // Old reports are dropped when a new one comes and no reader still needs them.
        await Alice.PlaceAsync("1 buy A 1 1");

        var talk = await TalkAsync(Alice, $"{{'type':'login','after':{after}}}");

        Assert.Equal("error 410 after", await talk.HearAsync(Error));
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, await talk.ClosedAsync());
    }

    [Theory]
    [InlineData(Subscribe)]
    [InlineData("{'type':'login','account':'alice'}")]
    [InlineData("{'type':'login','key':'ax_wrong'}")]
    public async Task With_accounts_a_stream_needs_a_key(string message)
    {
        await ServeAsync(Accounts);

        var stranger = await TalkAsync(Anyone, message);
        var alice = await TalkAsync(Anyone, $"{{'type':'login','key':'{AliceKey}'}}", Subscribe);

        Assert.Equal("error 401 key", await stranger.HearAsync(Error));
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, await stranger.ClosedAsync());
        Assert.Equal("welcome alice", await alice.HearAsync("type account"));
        Assert.Equal("depth", await alice.HearAsync("type"));
    }

    [Fact]
    public async Task A_stream_that_never_shows_a_key_is_closed()
    {
        await ServeAsync(Accounts, Defaults with { KeyTimeout = TimeSpan.FromMilliseconds(50) });

        Assert.Equal("error 401 key", await (await TalkAsync(Anyone)).HearAsync(Error));
    }

    [Fact]
    public async Task A_bad_message_gets_an_error_and_the_stream_goes_on()
    {
        await ServeAsync();

        var talk = await TalkAsync(
            Alice, "{", "{'type':'buy'}", "{'type':'subscribe'}", "{'type':'login','after':-1}");
        await talk.SayAsync(Subscribe.PadRight(16_384));

        foreach (var expected in "error 400;error 400 type;error 400 symbol;error 400 after;depth".Split(';'))
            Assert.Equal(expected, await talk.HearAsync(Error));
    }

    [Theory]
    [InlineData(WebSocketMessageType.Text, 16_385, WebSocketCloseStatus.MessageTooBig)]
    [InlineData(WebSocketMessageType.Binary, 1, WebSocketCloseStatus.InvalidMessageType)]
    public async Task A_huge_or_binary_message_closes_it(
        WebSocketMessageType type, int size, WebSocketCloseStatus status)
    {
        await ServeAsync();
        var talk = await TalkAsync(Anyone);

        await talk.Socket.SendAsync(new byte[size], type, endOfMessage: true, default);

        Assert.Equal(status, await talk.ClosedAsync());
    }

    [Fact]
    public async Task Subscriptions_and_streams_are_limited_and_a_closed_stream_leaves_no_session()
    {
        await ServeAsync(options: Defaults with { MaxStreams = 1 });
        var talk = await TalkAsync(Anyone, [.. Enumerable.Range(1, 65).Select(n => Subscribe.Replace("A", $"S{n}"))]);

        var heard = new List<string?>();
        while (heard.Count < 65)
            heard.Add(await talk.HearAsync(Error));

        Assert.Equal(["error 400 symbol"], heard.Where(message => message != "depth"));
        Assert.Contains("503", (await Assert.ThrowsAsync<WebSocketException>(() => TalkAsync(Anyone))).Message);
        await talk.Socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default).Soon();
        await Wait.UntilAsync(() => Exchange.Parts.Gauges.ConnectedSessions == 0);
    }

    [Fact]
    public async Task A_reader_that_stops_is_cut_off_and_holds_up_nobody()
    {
        await ServeAsync(options: Defaults with { SendTimeout = TimeSpan.FromSeconds(1) });
        var trader = await LogInAsync(Exchange, "alice");
        await (await TalkAsync(Alice, "{'type':'login'}")).HearAsync();

        // Some 20 MB of JSON, which is more than the sockets' buffers hold.
        for (var sent = 0; sent < 100_000; sent++)
            await trader.PostAsync(new CancelOrder(1));
        await trader.FlushAsync().Soon();

        await Wait.UntilAsync(() => Exchange.Parts.Gauges.ConnectedSessions == 1);
        Assert.Equal(["B 1 A 1 1"], await SendAsync(trader, "B 1 A 1 1"));
    }
}
