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
        ];

        Assert.Equal(OrderForm.Names.Order(), FieldsOf("NewOrder"));
        Assert.All(answers, type => Assert.Equal(
            JsonForm.Options.GetTypeInfo(type).Properties.Select(property => property.Name).Order(),
            FieldsOf(type.Name.Replace("View", ""))));
        AssertWords(Enum.GetValues<Reason>()[1..], schemas["Reason"]!);
        AssertWords(Enum.GetValues<ReportKind>(), schemas["Report"]!["properties"]!["kind"]!);

        IEnumerable<string> FieldsOf(string name) =>
            schemas[name]!["properties"]!.AsObject().Select(field => field.Key).Order();

        static void AssertWords<T>(T[] words, JsonNode schema) =>
            Assert.Equal(JsonSerializer.Serialize(words, JsonForm.Options), schema["enum"]!.ToJsonString());
    }
}

internal static class RouteNames
{
    public static string MethodAndPath(this RouteEndpoint route) =>
        $"{route.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods.Single()} {route.RoutePattern.RawText}";
}
