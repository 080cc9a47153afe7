using System.CommandLine;
using System.Globalization;
using System.Text;
using ActorExchange.Client;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Export;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;
using ActorExchange.Host.Text;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange book</c>: an instrument's ladder, once, live or as it was.</summary>
internal static class BookCommand
{
    private static readonly TimeSpan FrameInterval = TimeSpan.FromMilliseconds(100);
    private static readonly Stream Output = StandardOutput.Open();

    private static bool UsesColour => string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    // The title, the spread and the prompt take the other rows.
    private static int LevelsThatFit => Console.WindowHeight > 4 ? (Console.WindowHeight - 3) / 2 : 10;

    public static Command Create()
    {
        var symbol = new SymbolArgument();
        var watch = new Option<bool>("--watch") { Description = "Keep it up to date until Ctrl-C." };
        var at = new Option<string>("--at")
        {
            Description = "Show it as it was then, from the host's data: 2030-01-31T16:00:00Z, or a report's time.",
            HelpName = "TIME",
        };
        var (data, config, cluster) = (HostFiles.DataOption(), Configuration.Option(), HostFiles.ClusterOption());
        var connection = new ConnectionOptions();
        var command = new Command("book", "Show an instrument's depth: a ladder in a terminal, plain text in a pipe.")
        {
            symbol, watch, at, data, config, cluster,
        };
        connection.AddTo(command);
        command.SetAction(async (given, _) =>
        {
            if (given.GetValue(at) is { } time)
            {
                if (given.GetValue(watch) || connection.IsGiven(given))
                    throw new InputException("--at reads the stored data, so it takes no --watch and no connection");
                var files = new HostFiles(given.GetValue(config), given.GetValue(data));
                Print(await PastBook.AtAsync(files, given.GetValue(cluster), symbol.Of(given), TimeOf(time)));
                return;
            }
            if ((given.GetValue(data) ?? given.GetValue(config)) is not null || given.GetValue(cluster))
                throw new InputException("--data, --config and --cluster need --at");
            var ladder = new Ladder(symbol.Of(given));
            await using var client = await connection.ConnectAsync(given);
            await (given.GetValue(watch) ? WatchAsync(client, ladder) : ShowAsync(client, ladder));
        });
        return command;
    }

    private static async Task ShowAsync(ExchangeClient client, Ladder ladder)
    {
        ladder.Apply(
            await client.GetDepthAsync(ladder.Symbol, Console.IsOutputRedirected ? int.MaxValue : LevelsThatFit));
        await RecallLastTradeAsync(client, ladder);
        Print(ladder);
    }

    private static async Task WatchAsync(ExchangeClient client, Ladder ladder)
    {
        using var signals = new StopSignals();
        await RecallLastTradeAsync(client, ladder);
        var following = FollowAsync(client, ladder, signals.Token);
        for (var shown = ""; !Console.IsOutputRedirected && !following.IsCompleted;)
        {
            await Task.WhenAny(following, Task.Delay(FrameInterval));
            string frame;
            lock (ladder)
                frame = (client.IsConnected ? "" : "RECONNECTING  ") + LadderText.Drawn(
                    ladder, LevelsThatFit, UsesColour);

            // Drawn over the last frame rather than after clearing it, which would flicker.
            if (frame != shown)
                Print($"\e[H{(shown = frame).Replace("\n", "\e[K\n", StringComparison.Ordinal)}\e[J");
        }
        await following;
    }

    private static async Task FollowAsync(ExchangeClient client, Ladder ladder, CancellationToken stop)
    {
        try
        {
            await foreach (var news in client.WatchAsync(ladder.Symbol, stop))
            {
                lock (ladder)
                    ladder.Apply(news);
                if (Console.IsOutputRedirected)
                    Print(news is Depth ? LadderText.Plain(ladder, int.MaxValue) : LadderText.Plain(news));
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Ctrl-C is how a watch ends.
        }
    }

    private static async Task RecallLastTradeAsync(ExchangeClient client, Ladder ladder)
    {
        if (await client.GetTradesAsync(ladder.Symbol) is [.., var last])
            ladder.Apply(last);
    }

    // Reports give nanoseconds since 1970, which have more digits than any date.
    private static DateTimeOffset TimeOf(string text)
    {
        try
        {
            return text.Length > 17 && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var ns)
                ? DateTimeOffset.UnixEpoch.AddTicks(ns / TimeSpan.NanosecondsPerTick)
                : new DateTimeOffset(TimeText.Parse(text), TimeSpan.Zero);
        }
        catch (FormatException error)
        {
            throw new InputException($"--at: {error.Message}");
        }
    }

    private static void Print(Ladder ladder) => Print(Console.IsOutputRedirected
        ? LadderText.Plain(ladder, int.MaxValue)
        : LadderText.Drawn(ladder, LevelsThatFit, UsesColour));

    private static void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text));
}
