using System.CommandLine;
using System.Diagnostics;
using Akka.Actor;

namespace ActorExchange.Chaos.Simulation;

/// <summary>Runs rounds, with one seed after another, until enough faults have fired or a check fails.</summary>
internal static class Simulator
{
    private const int FaultsPerRound = 50;

    // A round mostly waits, such as for a client's pause before it dials again.
    private const int RoundsAtOnce = 8;

    public static Command Command(Option<int?> seed)
    {
        var faults = new Option<int>("--faults") { Description = "How many.", DefaultValueFactory = _ => 10_000 };
        var command = new Command("simulate", "Injects faults into an exchange in this process.") { faults, seed };
        command.SetAction((given, _) =>
            RunAsync(given.GetValue(faults), given.GetValue(seed) ?? Random.Shared.Next(1_000_000)));
        return command;
    }

    private static async Task<int> RunAsync(int faults, int seed)
    {
        var (totals, start) = (new Totals(), Stopwatch.GetTimestamp());
        var failure = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        var rounds = Enumerable.Range(0, faults).Chunk(FaultsPerRound).Select(round => round.Length).Index().ToList();
        var system = ActorSystem.Create("simulation", "akka { loglevel = OFF, log-dead-letters = off }");
        Console.WriteLine($"Seed {seed}, {faults} faults in {rounds.Count} rounds");

        var atOnce = new ParallelOptions { MaxDegreeOfParallelism = RoundsAtOnce };
        await await Task.WhenAny(Parallel.ForEachAsync(rounds, atOnce, PlayAsync), failure.Task);
        Console.WriteLine(string.Join('\n', totals.ByKind));
        Console.WriteLine(failure.Task.IsCompleted
            ? await failure.Task
            : $"PASS: {totals}, in {Stopwatch.GetElapsedTime(start).TotalSeconds:F0} s");
        return failure.Task.IsCompleted ? 1 : 0;

        async ValueTask PlayAsync((int Number, int Faults) plan, CancellationToken _)
        {
            var round = new Round(system, seed + plan.Number, totals);
            try
            {
                await round.RunAsync(plan.Faults);
            }
            catch (Exception error)
            {
                failure.TrySetResult($"""
                    FAIL: {(error is Violation ? error.Message : error)}
                    Found after {totals.Faults} faults in all, at fault {round.Begun.Count} of its round
                    The round's last faults: {string.Join("; ", round.Begun.TakeLast(5))}
                    To repeat its plan: scripts/simulate --seed {seed + plan.Number} --faults {plan.Faults}
                    """);
            }
        }
    }
}
