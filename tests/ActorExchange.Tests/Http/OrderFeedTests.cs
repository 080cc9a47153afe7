using System.Text.Json.Nodes;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Http;

public sealed class OrderFeedTests : HttpTest
{
    private const string Subscribe = "{'type':'subscribe','symbol':'A','feed':'orders'}";
    private const string News = "type feed sequence side price filled quantity ownId", Shown = "price quantity ownId";

    [Fact]
    public async Task It_gives_a_snapshot_and_then_each_orders_life_under_one_number()
    {
        await ServeAsync();
        await Bob.PlaceAsync("71 sell A 11 50", "'show':5");
        await Bob.PlaceAsync("72 sell A 11 9", "'hidden':true");
        var talk = await TalkAsync(Alice, Subscribe);
        var snapshot = (await talk.HearAsync())!;

        await Alice.PlaceAsync("81 sell A 10 6");
        await Alice.SendAsync("PATCH", "api/orders/81", "{'price':10,'quantity':4}");
        await Bob.PlaceAsync("73 buy A 10 1");
        await Alice.SendAsync("DELETE", "api/orders/81");
        await Bob.SendAsync("DELETE", "api/orders/71");
        var news = new List<JsonNode>();
        while (news.Count < 6)
            news.Add((await talk.HearAsync())!);

        Assert.Equal("orders orders 1", snapshot.Row(News));
        Assert.Equal(["11 5"], snapshot["asks"]!.Rows(Shown));
        Assert.Equal(
            [
                "order-added orders 2 sell 10 6 81", "order-reduced orders 3 4", "trade orders 4 buy 10 1",
                "order-filled orders 5 1 3", "order-removed orders 6", "order-removed orders 7",
            ],
            news.Select(message => message.Row(News)));
        var (bobs, alices) = ((string)snapshot["asks"]![0]!["number"]!, (string)news[0]["number"]!);
        Assert.NotEqual(bobs, alices);
        Assert.Equal([alices, alices, "", alices, alices, bobs], news.Select(message => message.Row("number")));
    }

    [Fact]
    public async Task Only_its_owner_learns_an_orders_id()
    {
        await ServeAsync();
        await Alice.PlaceAsync("81 buy A 3 1");
        await Bob.PlaceAsync("71 buy A 2 1");

        // The account whose session a nameless caller borrows.
        await Anyone.Named(AccountName.Default).PlaceAsync("61 buy A 1 1");

        Assert.Equal(["3 1", "2 1", "1 1"], await BidsAsync(await TalkAsync(Anyone)));
        Assert.Equal(["3 1", "2 1 71", "1 1"], await BidsAsync(await TalkAsync(Bob)));

        // A stream that has watched before its login has an earlier session too.
        var late = await TalkAsync(Bob, "{'type':'subscribe','symbol':'B'}");
        Assert.Equal("depth", await late.HearAsync("type"));
        Assert.Equal(["3 1", "2 1 71", "1 1"], await BidsAsync(late));
        await late.SayAsync("{'type':'login','account':'alice'}");
        Assert.Equal("welcome", await late.HearAsync("type"));
        Assert.Equal(["3 1 81", "2 1", "1 1"], await BidsAsync(late));

        static async Task<string[]> BidsAsync(Talk talk)
        {
            await talk.SayAsync(Subscribe);
            return (await talk.HearAsync())!["bids"]!.Rows(Shown);
        }
    }

    [Fact]
    public async Task A_symbols_two_feeds_start_and_end_apart()
    {
        await ServeAsync();
        var talk = await TalkAsync(Anyone, "{'type':'subscribe','symbol':'A','feed':'levels'}");
        Assert.Equal("depth 1", await talk.HearAsync(News));
        await talk.SayAsync(Subscribe);
        Assert.Equal("orders orders 1", await talk.HearAsync(News));

        await Alice.PlaceAsync("1 buy A 10 5");
        string?[] both = [await talk.HearAsync(News), await talk.HearAsync(News)];
        Assert.Equal(["level 2 buy 10 5", "order-added orders 2 buy 10 5"], both.Order());

        await talk.SayAsync(Subscribe.Replace("subscribe", "unsubscribe"));
        Assert.Equal("unsubscribed orders", await talk.HearAsync(News));
        await Alice.SendAsync("DELETE", "api/orders/1");
        Assert.Equal("level 3 buy 10 0", await talk.HearAsync(News));
        await talk.SayAsync(Subscribe.Replace("orders", "everything"));
        Assert.Equal("error 400 feed", await talk.HearAsync("type status field"));
    }

    [Fact]
    public async Task With_accounts_it_needs_a_key()
    {
        await ServeAsync(Accounts);
        await Anyone.WithKey(AliceKey).PlaceAsync("81 buy A 3 1");

        Assert.Equal("error 401 key", await (await TalkAsync(Anyone, Subscribe)).HearAsync("type status field"));
        foreach (var (key, bid) in new[] { (AliceKey, "3 1 81"), (BossKey, "3 1") })
        {
            var talk = await TalkAsync(Anyone.WithKey(key), Subscribe);
            Assert.Equal([bid], (await talk.HearAsync())!["bids"]!.Rows(Shown));
        }
    }
}
