using ActorExchange.Actors.Access;
using ActorExchange.Client;
using ActorExchange.Host.Playback.Playing;
using ActorExchange.Host.Playback.Survey;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Host.Playback;

/// <summary>The playback of <c>serve --playback</c>: a client inside the host.</summary>
internal sealed class ServedPlayback(ExchangeClient client, PlaybackRun run) : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task playing = Task.CompletedTask;

    /// <summary>Ends only if the playback fails, since the host goes on after the recording.</summary>
    public Task Failure => failure.Task;

    /// <summary>Lists the instrument, so that it is there for the first visitor. Null without a recording.</summary>
    public static async Task<ServedPlayback?> PrepareAsync(ExchangeAccess exchange, Recording? recording)
    {
        if (recording is null)
            return null;
        var client = await exchange.ConnectAsync(new Identity(PlaybackRun.Account, Role.Operator));
        try
        {
            return new(client, await PlaybackRun.PrepareAsync(client, recording));
        }
        catch
        {
            await client.DisposeAsync();
            throw;
        }
    }

    public void Start(double speed) => playing = Task.Run(async () =>
    {
        try
        {
            var pace = new Pace(speed, TimeProvider.System);
            var summary = await run.PlayAsync(pace, Progress.OnStandardError(), stop.Token);
            summary.Print();
            await client.DisposeAsync();
        }
        catch (Exception error)
        {
            failure.SetException(error);
        }
    });

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await playing;
        await client.DisposeAsync();
        stop.Dispose();
    }
}
