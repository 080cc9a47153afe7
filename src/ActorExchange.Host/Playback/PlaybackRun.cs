using ActorExchange.Client;
using ActorExchange.Host.Playback.Playing;
using ActorExchange.Host.Playback.Survey;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Playback;

/// <summary>One playing of a recording, by an ordinary client.</summary>
internal sealed class PlaybackRun
{
    public const string Account = "playback";

    private readonly Recording recording;
    private readonly Summary summary;
    private readonly Player player;
    private readonly Courier courier;

    private PlaybackRun(ExchangeClient client, Recording recording, Instrument instrument, bool mayHalt)
    {
        (this.recording, summary) = (recording, new Summary(recording) { MayHalt = mayHalt });
        var desk = new OrderDesk(recording.Symbol, summary);
        (player, courier) = (new Player(recording, instrument, desk, summary), new Courier(client, desk));
    }

    /// <summary>Makes the instrument ready, or throws why it cannot be.</summary>
    public static async Task<PlaybackRun> PrepareAsync(ExchangeClient client, Recording recording)
    {
        var listing = new Listing(client, recording);
        var instrument = await listing.PrepareAsync();
        return new(client, recording, instrument, mayHalt: recording.HasHalts && await listing.MayHaltAsync());
    }

    /// <summary>Plays to the end, or until it is stopped. Either way all is answered when it returns.</summary>
    public async Task<Summary> PlayAsync(Pace pace, Progress progress, CancellationToken stop)
    {
        progress.Say($"Playing {recording.Count} records of {recording.Symbol} {pace.Description}");
        using var showing = progress.While(() => $"{recording.Symbol}: {summary.Position}, {summary.Fills} fills");
        foreach (var (record, number) in recording.Read())
        {
            while (!stop.IsCancellationRequested && pace.Until(record) > TimeSpan.Zero)
            {
                await courier.SettleAsync();
                await courier.ListenUntilAsync(pace.WaitAsync(pace.Until(record), stop));
            }
            if (stop.IsCancellationRequested)
                break;
            player.Play(record, number);
            (summary.Played, summary.Time) = (summary.Played + 1, record.Time);
            await courier.KeepUpAsync();
        }
        player.Finish();
        await courier.SettleAsync();
        return summary;
    }
}
