using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;

namespace ActorExchange.Tests.Http;

/// <summary>Someone who sends requests with certain headers. In JSON here, ' stands for a double quote.</summary>
internal sealed record Caller(string Url)
{
    private static readonly HttpClient Shared =
        new(new SocketsHttpHandler { UseProxy = false, RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8 });

    public HttpClient Client { get; init; } = Shared;

    public (string Name, string Value)[] Headers { get; init; } = [];

    public Caller With(string header, string value) => this with { Headers = [.. Headers, (header, value)] };

    public Caller Named(string account) => With("X-Account", account);

    public Caller WithKey(string key) => With("Authorization", $"Bearer {key}");

    public Task<Reply> GetAsync(string path) => SendAsync("GET", path);

    /// <summary>Places an order written as "id side symbol price quantity", with any more fields in JSON.</summary>
    public Task<Reply> PlaceAsync(string order, string more = "")
    {
        var words = order.Split(' ');
        var fields = $"'id':{words[0]},'side':'{words[1]}','symbol':'{words[2]}',"
            + $"'price':'{words[3]}','quantity':{words[4]}";
        return SendAsync("POST", "api/orders", $"{{{fields}{(more.Length == 0 ? "" : ",")}{more}}}");
    }

    public Task<Reply> SendAsync(string method, string path, string? json = null) => SendAsync(
        method, path, json is null ? null : new StringContent(json.Replace('\'', '"'), null, "application/json"));

    public async Task<Reply> SendAsync(string method, string path, HttpContent? body)
    {
        var exactly = new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true };
        using var request = new HttpRequestMessage(new(method), new Uri(Url + path, exactly)) { Content = body };
        foreach (var (name, value) in Headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using var response = await Client.SendAsync(request);
        var content = response.Content;
        return new((int)response.StatusCode, await content.ReadAsStringAsync(), response.Headers, content.Headers);
    }
}

internal sealed record Reply(int Status, string Text, HttpResponseHeaders Headers, HttpContentHeaders ContentHeaders)
{
    public JsonNode Json => Status == 200 ? JsonNode.Parse(Text)! : throw new InvalidOperationException(Text);

    /// <summary>The status, and the field that the problem details name.</summary>
    public (int Status, string? Field) Problem
    {
        get
        {
            Assert.Equal("application/problem+json", ContentHeaders.ContentType?.MediaType);
            var problem = JsonNode.Parse(Text)!;
            Assert.Equal(Status, (int)problem["status"]!);
            return (Status, (string?)problem["field"]);
        }
    }

    public string[] Reports => Json["reports"]!.Rows("kind id price quantity reason");

    public double Metric(string name) => double.Parse(
        Text.Split('\n').Single(line => line.Split('{', ' ')[0] == name).Split(' ')[1],
        System.Globalization.CultureInfo.InvariantCulture);
}

internal static class JsonRows
{
    /// <summary>Those of the named fields that are present, with spaces between them.</summary>
    public static string Row(this JsonNode node, string names) =>
        string.Join(' ', names.Split(' ').Select(name => node[name]).OfType<JsonNode>());

    public static string[] Rows(this JsonNode list, string names) => [.. list.AsArray().Select(row => row!.Row(names))];
}
