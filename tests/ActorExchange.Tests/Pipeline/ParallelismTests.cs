using System.Collections.ObjectModel;
using ActorExchange.Actors.Instruments;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Client;
using ActorExchange.Client.Dispatch;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using Akka.Actor;

namespace ActorExchange.Tests.Pipeline;

public sealed class ParallelismTests : ExchangeTest
{
    private readonly OrderRegistry registry = new();

    public ParallelismTests() => HandOffDispatcher.AddTo(Sys);

    [Fact]
    public async Task While_one_instrument_is_held_another_matches()
    {
        var stages = new Stages(registry.Listings.Symbols, CancellationToken.None) { Publisher = TestActor };
        var router = Sys.ActorOf(ActorFactory.Props(() => new RouterActor(stages, [])));
        using var hold = new Hold(Symbol.From("SLOW"));

        router.Tell(Resolved(1, hold, "S 1 SLOW 5 1"));
        await hold.Reached.Soon();
        router.Tell(Resolved(2, null, "B 2 SLOW 5 1"));
        router.Tell(Resolved(3, null, "S 3 FAST 5 1"));
        router.Tell(Resolved(4, null, "B 4 FAST 5 1"));

        Assert.Equal(("FAST", ReportKind.Rested), await NextReportAsync());
        Assert.Equal(("FAST", ReportKind.Traded), await NextReportAsync());
        hold.Dispose();
        Assert.Equal(("SLOW", ReportKind.Rested), await NextReportAsync());
        Assert.Equal(("SLOW", ReportKind.Traded), await NextReportAsync());
    }

    [Fact]
    public async Task The_router_creates_one_actor_for_each_symbol()
    {
        var stages = new Stages(registry.Listings.Symbols, CancellationToken.None) { Publisher = TestActor };
        var router = Sys.ActorOf(ActorFactory.Props(() => new RouterActor(stages, [])));
        foreach (var (index, symbol) in ((string[])["EUR/USD", "$a", "EUR/USD", "$A"]).Index())
            router.Tell(Resolved(index + 1, null, $"S {index} {symbol} 5 1"));

        var senders = new HashSet<(string, IActorRef)>();
        for (var i = 0; i < 4; i++)
            senders.Add(((await NextReportAsync()).Symbol, LastSender));

        Assert.Equal(3, senders.Count);
        Assert.Equal(3, senders.DistinctBy(pair => pair.Item2).Count());
        Assert.All(senders, pair => Assert.Equal(router.Path, pair.Item2.Path.Parent));
    }

    private async Task<(string Symbol, ReportKind Kind)> NextReportAsync()
    {
        var report = FirstReport(await ExpectMsgAsync<RoutedBatch>(Wait.Patience));
        return (report.Symbol.ToString(), report.Kind);
    }

    private static PackedReport FirstReport(RoutedBatch batch)
    {
        Assert.True(batch.ReadReports().TryRead(out var report));
        return report;
    }

    private ResolvedBatch Resolved(long number, Hold? hold, params string[] commands)
    {
        var (batch, resolved) = (new CommandBatch(registry.Listings.Symbols), new ResolvedBatch());
        if (number == 1)
            batch.Directives.Add(new HostStarted(Parts().Settings.Rules));
        foreach (var command in commands)
            batch.Add(Parse(command));
        var watched = hold is null ? null : new Watched(hold, ByOrder: new HashSet<Symbol>());
        registry.Resolve(new SequencedBatch { Input = batch, Turn = new Turn(number, 0), Watched = watched }, resolved);
        return resolved;
    }

    /// <summary>
    /// An instrument asks this set whether it is watched, which lets a test stop it inside its handler.
    /// </summary>
    private sealed class Hold(Symbol held)
        : ReadOnlySet<Symbol>(new HashSet<Symbol>()), IReadOnlySet<Symbol>, IDisposable
    {
        private readonly TaskCompletionSource reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource released = new();

        public Task Reached => reached.Task;

        public void Dispose() => released.TrySetResult();

        bool IReadOnlySet<Symbol>.Contains(Symbol item)
        {
            if (item == held && reached.TrySetResult())
                released.Task.Wait();
            return false;
        }
    }
}
