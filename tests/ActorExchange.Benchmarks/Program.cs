using ActorExchange.Benchmarks.Book;
using ActorExchange.Benchmarks.Durability;
using ActorExchange.Benchmarks.Engine;
using ActorExchange.Benchmarks.Funds;
using ActorExchange.Benchmarks.History;
using ActorExchange.Benchmarks.Hosts;

// Each benchmark gets the arguments that follow its name.
(string Name, string Summary, Action<string[]> Run)[] benchmarks =
[
    ("scaling", "how the book's time grows with ten times the work", _ => Scaling.Run()),
    ("book-memory", "the book's memory for each of 10,000,000 resting orders", _ => BookMemory.Run()),
    ("book-churn", "the book's time per command when most orders are cancelled", _ => BookChurn.Run()),
    ("idle-costs", "what far limits, waiting trailing stops and an unwatched call cost", _ => IdleCosts.Run()),
    ("recovery", "how recovery of 1,000,000 open orders grows with the history", _ => RecoveryTime.Run()),
    ("funds", "what balances cost in time and memory, also beside a flood", _ => FundsSpeed.Run()),
    ("socket", "[OPTION N]... ENGINE: the rate or the round trip of any socket engine", SocketSpeed.Run),
    ("launch", "ENGINE...: the time from each socket engine's launch to its first answer", LaunchTime.Run),
    ("remote", $"own-client|rising-ids|random-ids|decimals {Trial.Usage}", RemoteSpeed.Run),
    ("http", $"1-connection|32-connections {Trial.Usage}", HttpSpeed.Run),
    ("fix", $"orders|order-cancel|order-replace-cancel|replaces {Trial.Usage}", FixSpeed.Run),
    ("cluster", "ROUNDS PROGRAM: clusters against one host, under scripts/with-postgres", ClusterSpeed.Run),
    ("history", "accounts|rising-ids|random-ids|flood PROGRAM: what the history costs", HistoryCosts.Run),
    ("memory", "PROGRAM: the real program's memory for orders, traffic and symbols; idle CPU", EngineMemory.Run),
    ("plot", "draws the output of `exchange bench` as SVG, from standard input", _ => LatencyPlot.Run()),
];

var chosen = Array.Find(benchmarks, benchmark => benchmark.Name == args.FirstOrDefault());
if (chosen.Run is null)
{
    Console.Error.WriteLine("Usage: dotnet run -c Release --project tests/ActorExchange.Benchmarks -- BENCHMARK");
    foreach (var (name, summary, _) in benchmarks)
        Console.Error.WriteLine($"  {name,-14}{summary}");
    return 2;
}

chosen.Run(args[1..]);
return 0;
