using System.Text.Json;
using System.Text.Json.Nodes;
using ActorExchange.Gateways.Http.Guards;
using ActorExchange.Gateways.Http.Json;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;

namespace ActorExchange.Tests.Http;

public sealed class OpenApiTests : HttpTest
{
    [Fact]
    public async Task The_document_is_valid_and_has_exactly_the_routes()
    {
        await ServeAsync();

        var (document, diagnostic) = OpenApiDocument.Parse((await Anyone.GetAsync("openapi.json")).Text);

        Assert.Empty(diagnostic!.Errors);
        Assert.Equal(
            Gateway.Routes.Select(route => route.MethodAndPath())
                .Where(route => route != "GET /" && !Path.HasExtension(route)).Order(),
            document!.Paths
                .SelectMany(path => path.Value.Operations!.Keys.Select(verb => $"{verb} {path.Key}")).Order());
    }

    [Fact]
    public async Task Its_schemas_have_exactly_the_fields_and_words_in_use()
    {
        await ServeAsync();
        var schemas = (await Anyone.GetAsync("openapi.json")).Json["components"]!["schemas"]!;
        Type[] answers =
        [
            typeof(AnswerView), typeof(ReportView), typeof(OrderView), typeof(AccountView), typeof(InstrumentView),
            typeof(BookView), typeof(TradeView), typeof(Problem), typeof(BalanceView), typeof(AssetView),
            typeof(FeeView), typeof(AccountStatusView), typeof(LimitsView), typeof(ChangeView),
            typeof(PastOrderView), typeof(CandleView), typeof(ShownOrderView),
        ];

        Assert.Equal(OrderForm.Names.Order(), FieldsOf("NewOrder"));
        Assert.All(answers, type => Assert.Equal(WrittenOf(type), FieldsOf(type.Name.Replace("View", ""))));
        Assert.All(
            "PastOrder Report Trade Candle".Split(' '),
            row => Assert.Equal(WrittenOf(typeof(PageView<object>)), FieldsOf($"{row}Page")));
        AssertWords(Enum.GetValues<OrderStatus>(), schemas["PastOrder"]!["properties"]!["status"]!);
        AssertWords(Enum.GetValues<Reason>()[1..], schemas["Reason"]!);
        AssertWords(Enum.GetValues<ReportKind>(), schemas["Report"]!["properties"]!["kind"]!);

        IEnumerable<string> FieldsOf(string name) =>
            schemas[name]!["properties"]!.AsObject().Select(field => field.Key).Order();

        static IEnumerable<string> WrittenOf(Type type) =>
            JsonForm.Options.GetTypeInfo(type).Properties.Select(property => property.Name).Order();

        static void AssertWords<T>(T[] words, JsonNode schema) =>
            Assert.Equal(JsonSerializer.Serialize(words, JsonForm.Options), schema["enum"]!.ToJsonString());
    }

    [Fact]
    public async Task Each_read_has_exactly_the_query_parameters_that_its_route_takes()
    {
        await ServeAsync();
        var document = OpenApiDocument.Parse((await Anyone.GetAsync("openapi.json")).Text).Document!;

        foreach (var (path, item) in document.Paths)
        {
            if (!path.Contains("/api/") || !item.Operations!.TryGetValue(HttpMethod.Get, out var read))
                continue;
            var names = (read.Parameters ?? []).Where(one => one.In == ParameterLocation.Query).Select(one => one.Name);
            var refusal = await Alice.GetAsync($"{path[1..].Replace("{id}", "1").Replace("{symbol}", "A")}?x=1");
            Assert.Contains($"expected {string.Join(", ", names.DefaultIfEmpty("none"))}\"", refusal.Text);
        }
    }

    [Fact]
    public async Task Each_message_of_the_order_feed_has_a_schema_with_its_fields()
    {
        await ServeAsync();
        var schemas = (await Anyone.GetAsync("openapi.json")).Json["components"]!["schemas"]!;
        var feed = schemas["OrderFeedMessage"]!;
        var kinds = feed["oneOf"]!.AsArray().Select(kind => schemas[kind!.Row("$ref").Split('/')[^1]]!)
            .ToDictionary(kind => kind["properties"]!["type"]!.Row("const"));
        var talk = await TalkAsync(Alice, "{'type':'subscribe','symbol':'A','feed':'orders'}");
        List<JsonNode> heard = [(await talk.HearAsync())!];

        await SendAsync(await LogInAsync(Exchange, "alice"), "S 1 A 10 5;M 1 10 4;B 2 A 10 1;C 1");
        await Alice.SendAsync("POST", "api/instruments/A/halt");
        while (heard[^1].Row("type") != "status")
            heard.Add((await talk.HearAsync())!);

        Assert.Equal(kinds.Keys.Order(), heard.Select(message => message.Row("type")).Order());
        Assert.All(heard, message => Assert.Equal(
            Names(feed["properties"]!).Concat(Names(kinds[message.Row("type")]["properties"]!))
                .Except(["indicative"]).Order(),
            Names(message).Order()));

        static IEnumerable<string> Names(JsonNode node) => node.AsObject().Select(field => field.Key);
    }
}

internal static class RouteNames
{
    public static string MethodAndPath(this RouteEndpoint route) =>
        $"{route.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods.Single()} {route.RoutePattern.RawText}";
}
