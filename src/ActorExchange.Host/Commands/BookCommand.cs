using System.CommandLine;
using System.Text;
using ActorExchange.Client;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Startup;
using ActorExchange.Host.Text;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange book</c>: an instrument's ladder, once or live.</summary>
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
        var connection = new ConnectionOptions();
        var command = new Command("book", "Show an instrument's depth: a ladder in a terminal, plain text in a pipe.")
        {
            symbol, watch,
        };
        connection.AddTo(command);
        command.SetAction(async (given, _) =>
        {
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
        Print(Console.IsOutputRedirected
            ? LadderText.Plain(ladder, int.MaxValue)
            : LadderText.Drawn(ladder, LevelsThatFit, UsesColour));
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

    private static void Print(string text) => Output.Write(Encoding.UTF8.GetBytes(text));
}
