using ActorExchange.Actors;
using ActorExchange.Client;
using ActorExchange.Host.Playback;
using ActorExchange.Host.Playback.Playing;
using ActorExchange.Host.Playback.Survey;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Playbacks;

/// <summary>A test that plays files of its own into an exchange in the same process.</summary>
public abstract class PlaybackTest : ExchangeTest
{
    private protected const string LobsterName = "ACME_2012-06-21_34200000_57600000_message_10.csv";

    private protected static readonly Progress Silence = new(TextWriter.Null, isTerminal: false);

    private readonly List<Recording> recordings = [];

    private protected Workbench Bench { get; } = new();

    /// <summary>A book as "10x5 9x1 | 11x2": bids and then asks, each from the best.</summary>
    internal static string Describe(IEnumerable<DepthLevel> bids, IEnumerable<DepthLevel> asks) =>
        string.Join(' ', bids.Select(Describe).Append("|").Concat(asks.Select(Describe)));

    internal static async Task<string> DepthAsync(ExchangeClient client, string symbol = "ACME")
    {
        var depth = await client.GetDepthAsync(symbol).Soon();
        return Describe(depth.Bids, depth.Asks);
    }

    /// <summary>The trades as "Buy 10x5, Sell 9x1", by the incoming order's side.</summary>
    internal static async Task<string> TapeAsync(ExchangeClient client) => string.Join(
        ", ",
        (await client.GetTradesAsync("ACME").Soon())
            .Select(trade => $"{trade.Side} {Describe(new DepthLevel(trade.Price, trade.Quantity))}"));

    internal static async Task<Summary> PlayAsync(ExchangeClient client, Recording recording)
    {
        var run = await PlaybackRun.PrepareAsync(client, recording).Soon();
        return await run.PlayAsync(new Pace(double.PositiveInfinity, TimeProvider.System), Silence, default).Soon();
    }

    internal string Save(byte[] content, string name = LobsterName)
    {
        File.WriteAllBytes(Bench.PathOf(name), content);
        return Bench.PathOf(name);
    }

    internal Recording Check(string content, string name = LobsterName, string? symbol = null) =>
        Check(content.Bytes(), name, symbol);

    internal Recording Check(byte[] content, string name = LobsterName, string? symbol = null)
    {
        recordings.Add(Recording.Check(Save(content, name), symbol, Silence));
        return recordings[^1];
    }

    /// <summary>Plays all of it into a new exchange.</summary>
    internal async Task<(string Depth, string Tape, Summary Summary)> OutcomeAsync(Recording recording)
    {
        var client = await LogInAsync(await StartAsync(), "playback");
        var summary = await PlayAsync(client, recording);
        return (await DepthAsync(client), await TapeAsync(client), summary);
    }

    internal async Task<Stepper> StepAsync(Exchange exchange, Recording recording, bool mayHalt = true)
    {
        var client = await LogInAsync(exchange, "playback");
        var instrument = await new Listing(client, recording).PrepareAsync().Soon();
        return new Stepper(client, recording, instrument, new Summary(recording) { MayHalt = mayHalt });
    }

    protected override void Dispose(bool disposing)
    {
        recordings.ForEach(recording => recording.Dispose());
        Bench.Dispose();
        base.Dispose(disposing);
    }

    private static string Describe(DepthLevel level) => $"{level.Price:0.#########}x{level.Quantity}";
}
