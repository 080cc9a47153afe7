using System.Net.WebSockets;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using ActorExchange.Tests.Http;

namespace ActorExchange.Tests.Releases;

/// <summary>
/// Takes steps on a host's HTTP port. A step is "ACCOUNT METHOD PATH [BODY]", "say MESSAGE" on alice's WebSocket, or
/// "idle", which waits for a heartbeat. Its answers are JSON: the response, and what the WebSocket heard.
/// </summary>
internal sealed class WebSteps : IAsyncDisposable
{
    // Times, and sentences for people.
    private static readonly string[] Unpinned = ["time", "detail", "title"];

    private readonly Channel<JsonNode> heard = Channel.CreateUnbounded<JsonNode>();
    private readonly Release release;
    private readonly string url;
    private readonly Talk talk;
    private volatile bool isIdle;

    private WebSteps(Release release, string url, Talk talk)
    {
        (this.release, this.url, this.talk) = (release, url, talk);
        _ = ListenAsync();
    }

    public static async Task<WebSteps> StartAsync(Release release)
    {
        var (host, _) = await release.ServeAsync("--http-port", "0");
        var url = await host.LoggedAsync(@"API are at (\S+)");
        return new WebSteps(release, url, await Talk.OpenAsync(new Caller(url).WithKey(release.KeyOf("alice"))));
    }

    /// <summary>Waits for so many answers or, without a count, until no more come.</summary>
    public async Task<List<JsonNode>> TakeAsync(string step, int? count = null)
    {
        var (words, answers) = (step.Split(' ', 4), new List<JsonNode>());
        isIdle = step == "idle";
        if (isIdle)
            answers.Add(await heard.Reader.ReadAsync().AsTask().Soon());
        else if (words[0] == "say")
            await talk.SayAsync(step[4..]);
        else
            answers.Add(await RequestAsync(As(words[0]), words[1], words[2], words.ElementAtOrDefault(3)));

        if (count is null)
            await Task.Delay(TimeSpan.FromSeconds(1));
        while (answers.Count < count || (count is null && heard.Reader.Count > 0))
            answers.Add(await heard.Reader.ReadAsync().AsTask().Soon());
        answers.ForEach(Mask);

        // Reports and market data are each in order, but not in any order between them.
        return [.. answers.OrderBy(answer => answer.Row("type") == "report")];
    }

    /// <summary>Each metric's name and type.</summary>
    public async Task<IEnumerable<string>> MetricsAsync() =>
        from line in (await As("alice").GetAsync("metrics")).Text.Split('\n')
        where line.StartsWith("# TYPE exchange_", StringComparison.Ordinal)
        select line["# TYPE ".Length..];

    public ValueTask DisposeAsync() => talk.DisposeAsync();

    private static async Task<JsonObject> RequestAsync(Caller caller, string method, string path, string? body)
    {
        var reply = await caller.SendAsync(method, path[1..], body);
        var type = reply.ContentHeaders.ContentType?.MediaType;
        var answer = new JsonObject { ["status"] = reply.Status, ["media"] = type };
        if (reply.Headers.TryGetValues("Idempotent-Replayed", out var replayed))
            answer["replayed"] = replayed.Single();

        // The description of the API grows with it.
        if (type is "application/json" or "application/problem+json" && path != "/openapi.json")
            answer["body"] = JsonNode.Parse(reply.Text);
        return answer;
    }

    private static void Mask(JsonNode? node)
    {
        if (node is JsonArray items)
            items.ToList().ForEach(Mask);
        if (node is not JsonObject fields)
            return;
        foreach (var (name, value) in fields.ToList())
        {
            if (Unpinned.Contains(name))
                fields[name] = "*";
            else
                Mask(value);
        }
    }

    private Caller As(string account) =>
        account == "nobody" ? new Caller(url) : new Caller(url).WithKey(release.KeyOf(account));

    private async Task ListenAsync()
    {
        try
        {
            while (true)
            {
                await using var stream = WebSocketStream.CreateReadableMessageStream(talk.Socket);
                var message = (await JsonNode.ParseAsync(stream))!;
                if (isIdle || message.Row("type") != "heartbeat")
                    heard.Writer.TryWrite(message);
            }
        }
        catch (Exception error)
        {
            heard.Writer.Complete(error);
        }
    }
}
