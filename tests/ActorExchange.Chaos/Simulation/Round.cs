using ActorExchange.Actors.Settings;
using Akka.Actor;
using Akka.Configuration;

namespace ActorExchange.Chaos.Simulation;

/// <summary>One new exchange: clients work through the faults of one seed, and then all is checked.</summary>
internal sealed class Round
{
    private readonly Verdict verdict = new();
    private readonly List<string> begun = [];
    private readonly ActorSystem system;
    private readonly Totals totals;
    private readonly Random random;
    private readonly ExchangeSettings settings;
    private readonly Site site;
    private readonly Clients clients;

    public Round(ActorSystem system, int seed, Totals totals)
    {
        (this.system, this.totals, random) = (system, totals, new Random(seed));
        settings = new ExchangeSettings(ConfigurationFactory.ParseString($"""
            {Bank.Settings}
            exchange.snapshot-every = {random.Next(1000, 8000)}
            exchange.history.checkpoint-every = 20000
            """));
        site = new Site(system, settings, verdict);
        clients = new Clients(site, verdict);
    }

    /// <summary>The faults so far. The last few may have been under way when the round failed.</summary>
    public IReadOnlyList<string> Begun => begun;

    /// <exception cref="Violation">A check has failed.</exception>
    public async Task RunAsync(int faults)
    {
        Exception? failure = null;
        try
        {
            await PlayAsync(faults);
        }
        catch (Exception error)
        {
            failure = error;
        }
        await Task.WhenAll(site.CloseAsync(), clients.Ended).WaitAsync(CrashTest.Patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (failure is Violation)
            throw failure;

        // A session that has ended or stalled is most often the sign of a difference, which says more.
        totals.Add(await Checks.DeliveryAsync(site.Database, clients.All, isCutShort: failure is not null));
        if (failure is not null)
            throw new Violation(Checks.Progress, failure is TimeoutException ? "the round has stalled" : $"{failure}");
    }

    private async Task PlayAsync(int faults)
    {
        await verdict.WatchAsync(site.ReviveAsync());
        await verdict.WatchAsync(clients.StartAsync(random));
        while (begun.Count < faults)
        {
            await verdict.WatchAsync([.. NextFaults().Take(faults - begun.Count).Select(StrikeAsync)]);
            await clients.ProgressAsync();
            await verdict.WatchAsync(clients.SeeVisitorOutAsync());
        }
        await clients.FinishAsync();
        await verdict.WatchAsync(CheckStateAsync());
    }

    // These strike together, so that a link or the clock also fails in the middle of a node's trouble.
    private IEnumerable<Fault> NextFaults()
    {
        yield return NodeFaults.All[random.Next(NodeFaults.All.Length)];
        if (random.Next(3) > 0)
            yield return LinkFaults.All[random.Next(LinkFaults.All.Length)];
        if (random.Next(5) == 0)
            yield return ClockFaults.All[random.Next(ClockFaults.All.Length)];
    }

    private async Task StrikeAsync(Fault fault)
    {
        begun.Add(fault.Name);
        await fault.StrikeAsync(new Scene(site, clients, new Random(random.Next())));
        totals.Add(fault);
    }

    private async Task CheckStateAsync()
    {
        await using (var client = await clients.VisitAsync(new() { Account = "auditor" }))
            await Checks.BalancesMatchTransfersAsync(client, clients.Bank);
        var state = await site.Current.Exchange.CaptureAsync();
        Checks.LedgerAddsUp(state);
        await Checks.StateMatchesReplayAsync(state, site.Database, system, settings);
    }
}
