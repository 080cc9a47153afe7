using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ActorExchange.Benchmarks.Engine;

/// <summary>
/// Times an engine over the socket. It only counts answers: <c>exchange replay</c> is what checks them.
/// </summary>
internal static class SocketSpeed
{
    public static void Run(string[] arguments)
    {
        var options = new Dictionary<string, int>
        {
            ["--commands"] = 1_000_000,
            ["--symbols"] = 16,
            ["--clients"] = 8,
            ["--burst"] = 128,
            ["--round-trips"] = 0,
        };
        for (; options.ContainsKey(arguments[0]); arguments = arguments[2..])
            options[arguments[0]] = int.Parse(arguments[1], CultureInfo.InvariantCulture);

        using var engine = new SocketEngine(arguments);
        if (options["--round-trips"] > 0)
            RoundTrips(engine, options["--round-trips"]);
        else
            Stream(
                engine, Flows(options["--clients"], options["--commands"], options["--symbols"]), options["--burst"]);
    }

    private static void RoundTrips(SocketEngine engine, int count)
    {
        using var socket = engine.Connect();
        var (times, symbol) = (new double[count], Frame.Named(0));
        for (var i = 0u; i < count; i++)
        {
            var frame = new Frame(i % 2 == 0 ? 'B' : 'C', i / 2, 100, 1, symbol);
            var start = Stopwatch.GetTimestamp();
            socket.Send(MemoryMarshal.AsBytes([frame]));
            engine.Await(1, i % 2 == 0 ? 'B' : 'X');
            times[i] = Stopwatch.GetElapsedTime(start).TotalMicroseconds;
        }
        Timing.PrintPercentiles(times[(count / 2)..]);
    }

    private static void Stream(SocketEngine engine, List<Frame>[] flows, int burst)
    {
        var senders = flows.Select(flow => (Flow: flow, Socket: engine.Connect())).ToList();
        senders[0].Socket.Send(MemoryMarshal.AsBytes([new Frame('B', 0, 1, 1, Frame.Named(0))]));
        engine.Await(1, 'B');
        var cancels = flows.Sum(flow => flow.Count(frame => frame.Type == 'C'));

        var start = Stopwatch.GetTimestamp();
        senders.ForEach(sender => new Thread(() =>
        {
            var flow = CollectionsMarshal.AsSpan(sender.Flow);
            for (var at = 0; at < flow.Length; at += burst)
                sender.Socket.Send(MemoryMarshal.AsBytes(flow[at..Math.Min(at + burst, flow.Length)]));
        }).Start());

        // Each flow ends with a cancel, so the last cancel's answer is the last line.
        engine.Await(cancels, 'X');
        Console.WriteLine(
            $"commands_per_s={flows.Sum(flow => flow.Count) / Stopwatch.GetElapsedTime(start).TotalSeconds:F0}");
    }

    /// <summary>
    /// Two in five commands cancel one of the client's recent orders, and a fifth of the orders cross.
    /// </summary>
    private static List<Frame>[] Flows(int clients, int commands, int symbols)
    {
        var (random, id) = (new Random(1), 0u);
        var names = Enumerable.Range(0, symbols).Select(Frame.Named).ToArray();
        var all = Enumerable.Range(0, clients).Select(_ => (Flow: new List<Frame>(), Open: new List<uint>())).ToArray();
        for (var i = 0; i < commands; i++)
        {
            var (flow, open) = all[i % clients];
            if (open.Count > 0 && (random.Next(5) < 2 || i >= commands - clients))
            {
                var at = open.Count - 1 - random.Next(Math.Min(open.Count, 200));
                flow.Add(new Frame('C', open[at]));
                open.RemoveAt(at);
                continue;
            }
            var (buys, away) = (random.Next(2) == 0, random.Next(5) == 0 ? -random.Next(12) : random.Next(1, 61));
            var price = (uint)(10_000 + (buys ? -away : away));
            flow.Add(new Frame(buys ? 'B' : 'S', ++id, price, (uint)random.Next(1, 101), names[random.Next(symbols)]));
            open.Add(id);
        }
        return [.. all.Select(client => client.Flow)];
    }
}
