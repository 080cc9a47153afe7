using System.Text.Json.Nodes;

namespace ActorExchange.Tests.Releases;

/// <summary>What each release's clients sent, over real sockets, gets the answers that the release gave.</summary>
public sealed class TrafficTests
{
    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public Task The_client_library_is_answered_as_it_was(string version) => PlayAsync(version, "library.frames");

    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public Task A_stock_ActorSystem_is_answered_as_it_was(string version) => PlayAsync(version, "tell-and-ask.frames");

    [Theory, MemberData(nameof(Release.All), MemberType = typeof(Release))]
    public async Task Every_route_stream_message_and_metric_is_still_there(string version)
    {
        using var release = new Release(version);
        await using var web = await WebSteps.StartAsync(release);

        foreach (var (step, answers) in Transcript.Steps(release.Lines("http.txt")))
        {
            foreach (var (then, now) in answers.Zip(await web.TakeAsync(step, answers.Length)))
            {
                if (!Keeps(JsonNode.Parse(then), now))
                    Assert.Fail($"{step}\nthe release: {then}\ntoday:       {now.ToJsonString()}");
            }
        }
        Assert.Empty(release.Lines("metrics.txt").Except(await web.MetricsAsync()));
    }

    /// <summary>Whether the two are equal, but for fields that have been added.</summary>
    private static bool Keeps(JsonNode? then, JsonNode? now) => (then, now) switch
    {
        (JsonObject fields, JsonObject today) =>
            fields.All(field => today.TryGetPropertyValue(field.Key, out var value) && Keeps(field.Value, value)),
        (JsonArray items, JsonArray today) => items.Count == today.Count && items.Zip(today, Keeps).All(kept => kept),
        _ => JsonNode.DeepEquals(then, now),
    };

    private static async Task PlayAsync(string version, string recording)
    {
        using var release = new Release(version);
        await Playback.RunAsync(release.Lines(recording), (await release.ServeAsync()).Address);
    }
}
