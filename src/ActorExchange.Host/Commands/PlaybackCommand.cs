using System.CommandLine;
using ActorExchange.Host.Playback;
using ActorExchange.Host.Playback.Playing;
using ActorExchange.Host.Startup;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange playback</c>: a real market's orders into a running host.</summary>
internal static class PlaybackCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "LOBSTER messages, Nasdaq ITCH 5.0 or Databento MBO CSV, plain or gzipped; - for a pipe.",
        };
        var options = new PlaybackOptions();
        var connection = new ConnectionOptions(PlaybackRun.Account);
        var command = new Command("playback", "Play a real market's recorded orders into a running host.")
        {
            file, options.Symbol, options.Speed,
        };
        connection.AddTo(command);
        command.SetAction(async (given, _) =>
        {
            using var recording = options.Check(given.GetRequiredValue(file), given);
            if (recording.CutOff is { } fault)
                Console.Error.WriteLine($"Only the start can be played: {fault.Message}");
            await using var client = await connection.ConnectAsync(given);
            var run = await PlaybackRun.PrepareAsync(client, recording);
            using var signals = new StopSignals();
            var pace = new Pace(options.SpeedOf(given), TimeProvider.System);
            var summary = await run.PlayAsync(pace, Progress.OnStandardError(), signals.Token);
            summary.Print();
            return recording.CutOff is null ? 0 : throw recording.CutOff;
        });
        return command;
    }
}
