using ActorExchange.Client;
using ActorExchange.Host.Playback;
using ActorExchange.Host.Playback.Playing;
using ActorExchange.Host.Playback.Survey;
using ActorExchange.Protocol;

namespace ActorExchange.Tests.Playbacks;

/// <summary>Plays a recording a few records at a time, so that a test can look and trade between them.</summary>
internal sealed class Stepper
{
    private readonly Queue<(MarketRecord Record, long Number)> records;
    private readonly Player player;
    private readonly Courier courier;

    public Stepper(ExchangeClient client, Recording recording, Instrument instrument, Summary summary)
    {
        var desk = new OrderDesk(recording.Symbol, summary);
        (records, Client, Summary) = (new(recording.Read()), client, summary);
        (player, courier) = (new Player(recording, instrument, desk, summary), new Courier(client, desk));
    }

    public ExchangeClient Client { get; }

    public Summary Summary { get; }

    /// <summary>Plays the first records of a file from <see cref="Recordings.Lobster"/>, and gives the depth.</summary>
    public Task<string> UpToRowAsync(int row) =>
        PlayWhileAsync(next => next.Record.Time < (34_200_000L + row) * TimeSpan.TicksPerMillisecond);

    public Task<string> UpToRecordAsync(int count) => PlayWhileAsync(next => next.Number < count);

    public Task<string> ToTheEndAsync() => PlayWhileAsync(_ => true);

    private async Task<string> PlayWhileAsync(Func<(MarketRecord Record, long Number), bool> isDue)
    {
        while (records.TryPeek(out var next) && isDue(next))
            player.Play(records.Dequeue().Record, next.Number);
        await courier.SettleAsync().Soon();
        return await PlaybackTest.DepthAsync(Client);
    }
}
