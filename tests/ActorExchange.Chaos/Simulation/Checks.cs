using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using Akka.Actor;

namespace ActorExchange.Chaos.Simulation;

/// <summary>What must hold whatever the faults were. Each throws a <see cref="Violation"/> if it does not.</summary>
internal static class Checks
{
    public const string OnceOnly = "once-only delivery", Sequential = "equality with a sequential run",
        Money = "conservation of money", Progress = "progress";

    public static void LedgerAddsUp(Snapshot state) =>
        Require(Money, Actors.Audit.Faults(PartitionState.Of(state)).FirstOrDefault());

    /// <summary>From outside: the balances that a client is shown, against the bank's answers.</summary>
    public static async Task BalancesMatchTransfersAsync(ExchangeClient client, Bank bank)
    {
        var balances = await Task.WhenAll(
            Bank.Holders.Append(Funding.FeeAccount).Select(holder => client.GetBalancesAsync(holder)));
        foreach (var asset in (await client.GetAssetsAsync()).Select(asset => asset.Name))
        {
            var total = balances.SelectMany(all => all).Where(balance => balance.Asset == asset)
                .Sum(balance => balance.Available + balance.Held);
            if (total != bank.PaidIn(asset))
                throw new Violation(Money, $"accounts have {total} {asset}, but {bank.PaidIn(asset)} was paid in");
        }
    }

    public static async Task<Audit> DeliveryAsync(
        Database database, IReadOnlyList<RecordedClient> clients, bool isCutShort)
    {
        var audit = await Audit.OfAsync([database], clients, isCutShort);
        Require(OnceOnly, audit.OfCommands);
        foreach (var client in clients)
        {
            foreach (var (index, report) in client.Received.Index())
            {
                if (report.Sequence != index + 1)
                    throw new Violation(OnceOnly, $"{client.Account}: report {index + 1} is {report}");
                if (index > 0 && report.Time < client.Received[index - 1].Time)
                    throw new Violation(Sequential, $"{client.Account}: time runs backwards at {report}");
            }
        }
        Require(Sequential, audit.OfReports);
        return audit;
    }

    /// <summary>The state that came through every crash, against one replay of the whole journal.</summary>
    public static async Task StateMatchesReplayAsync(
        Snapshot state, Database database, ActorSystem system, ExchangeSettings settings)
    {
        var parts = new ExchangeParts(settings) { Journal = database.UpTo(state.Position), IsReadOnly = true };
        await using var replay = await Exchange.StartAsync(system, parts);
        var expected = (await replay.CaptureAsync()).State;
        if (!expected.SequenceEqual(state.State))
        {
            var at = expected.AsSpan().CommonPrefixLength(state.State);
            throw new Violation(Sequential, $"the state after entry {state.Position} differs from byte {at} on");
        }
    }

    private static void Require(string check, string? difference)
    {
        if (difference is not null)
            throw new Violation(check, difference);
    }
}
