using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace ActorExchange.Benchmarks.Engine;

/// <summary>What the real program holds, as the operating system sees it: garbage and spare room count too.</summary>
internal static class EngineMemory
{
    private static readonly ulong[] Symbols = [.. Enumerable.Range(0, 100_000).Select(Frame.Named)];

    public static void Run(string[] program)
    {
        Growth(program, "resting order", 10_000_000, id => new Frame('B', id, 1000 + (id % 1000), 1, Symbols[id % 16]));
        Growth(program, "symbol with one order", Symbols.Length, id => new Frame('B', id, 1, 1, Symbols[id - 1]));
        Churn(program);
        Idle(program);
    }

    private static void Growth(string[] program, string what, int count, Func<uint, Frame> order)
    {
        using var engine = new SocketEngine([.. program, "engine"]);
        using var socket = engine.Connect();
        Feed(engine, socket, 0, 1, _ => new Frame('B', 0, 1, 1, Symbols[0]), answers: 1);
        var before = engine.Process.WorkingSet64;
        Feed(engine, socket, 1, count, order, answers: count);
        var (after, peak) = (engine.Process.WorkingSet64, engine.Process.PeakWorkingSet64);
        Console.WriteLine(
            $"{(after - before) / count} bytes for each {what}, at {count}; {(peak - before) / count} at the peak");
    }

    private static void Churn(string[] program)
    {
        const int Open = 100_000, Stage = 10_000_000;
        using var engine = new SocketEngine([.. program, "engine"]);
        using var socket = engine.Connect();
        Feed(engine, socket, 0, Open, Order, answers: Open);
        var megabytes = new List<long>();
        for (var stage = 0u; stage < 10; stage++)
        {
            Feed(engine, socket, stage * Stage, Stage, n =>
                n % 2 == 0 ? new Frame('C', n / 2) : Order(Open + (n / 2)), Stage / 2);
            megabytes.Add(engine.Process.WorkingSet64 >> 20);
        }
        Console.WriteLine($"MB after each {Stage} commands on a book of {Open}: {string.Join(' ', megabytes)}");

        static Frame Order(uint id) => new('B', id, 1000 + (id % 100), 1, Symbols[id % 16]);
    }

    private static void Idle(string[] program)
    {
        var data = Directory.CreateTempSubdirectory();
        using (var host = new SocketEngine([.. program, "serve", "--port", "0", "--data", data.FullName, "--socket"]))
        {
            using var socket = host.Connect();
            Feed(host, socket, 0, 1, id => new Frame('B', id, 1, 1, Symbols[0]), answers: 1);
            Thread.Sleep(TimeSpan.FromSeconds(3));
            var (before, start) = (host.Process.TotalProcessorTime, Stopwatch.GetTimestamp());
            Thread.Sleep(TimeSpan.FromSeconds(10));
            var share = (host.Process.TotalProcessorTime - before) / Stopwatch.GetElapsedTime(start);
            Console.WriteLine($"{share:P1} of one core for an idle durable host");
        }
        data.Delete(recursive: true);
    }

    /// <summary>Sends a run of commands, and waits for this many buys to rest.</summary>
    private static void Feed(
        SocketEngine engine, Socket socket, uint first, int count, Func<uint, Frame> frame, int answers)
    {
        var sending = Task.Run(() =>
        {
            foreach (var chunk in Enumerable.Range(0, count).Select(i => frame(first + (uint)i)).Chunk(2048))
                socket.Send(MemoryMarshal.AsBytes(chunk.AsSpan()));
        });
        engine.Await(answers, 'B');
        sending.Wait();
    }
}
