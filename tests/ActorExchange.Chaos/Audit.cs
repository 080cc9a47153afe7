using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Chaos;

/// <summary>
/// Compares what the traders sent with the journal, and what they received with a sequential run of it.
/// </summary>
internal sealed class Audit
{
    private readonly Tally commands = new(), reports = new();

    public List<string> Problems { get; } = [];

    public static async Task<Audit> OfAsync(IJournal journal, IReadOnlyList<Trader> traders)
    {
        var (audit, accounts) = (new Audit(), new List<Account?> { null });
        var exchange = new SequentialExchange((number, report) => accounts[number]!.Expect(report));
        await foreach (var batch in journal.BatchesAsync())
        {
            // Accounts are numbered from 1, as they first log in.
            foreach (var opened in batch.Directives.OfType<SessionOpened>())
            {
                if (!accounts.Exists(account => account?.Trader.Account == opened.Account))
                    accounts.Add(new Account(traders.Single(trader => trader.Account == opened.Account)));
            }
            exchange.AdvanceTo(batch.Time);
            foreach (var command in batch.Commands.Span)
            {
                if (command.IsFromClient)
                    accounts[command.Account]!.Journaled.Add(command with { Account = 0, Origin = 0 });
                exchange.Execute(command);
            }
        }

        foreach (var trader in traders)
        {
            var account = accounts.Find(account => account?.Trader == trader) ?? new Account(trader);
            audit.Compare(audit.commands, $"{trader.Account}: command", trader.Sent, account.Journaled, Describe);
            audit.Compare(
                audit.reports, $"{trader.Account}: report", account.Expected, trader.Received, report => $"{report}");
        }
        return audit;
    }

    public override string ToString() => $"{commands.Total} commands ({commands}), {reports.Total} reports ({reports})";

    private static string Describe(PackedCommand command) => $"{command.Kind} {command.Id} {command.Symbol}";

    private void Compare<T>(Tally tally, string what, List<T> expected, List<T> actual, Func<T, string> describe)
    {
        var wrong = Enumerable.Range(0, Math.Min(expected.Count, actual.Count))
            .Where(i => !EqualityComparer<T>.Default.Equals(expected[i], actual[i]))
            .ToList();
        tally.Total += expected.Count;
        tally.Lost += Math.Max(0, expected.Count - actual.Count);
        tally.Extra += Math.Max(0, actual.Count - expected.Count);
        tally.Wrong += wrong.Count;
        if (wrong is [var first, ..])
            Problems.Add($"{what} {first + 1} should be {describe(expected[first])}, but is {describe(actual[first])}");
        if (expected.Count != actual.Count)
            Problems.Add($"{what}s should number {expected.Count}, but number {actual.Count}");
    }

    private sealed class Account(Trader trader)
    {
        public Trader Trader => trader;

        public List<PackedCommand> Journaled { get; } = [];

        public List<Report> Expected { get; } = [];

        public void Expect(Report report) =>
            Expected.Add(report with { Account = trader.Account, Sequence = Expected.Count + 1 });
    }

    private sealed class Tally
    {
        public long Total { get; set; }

        public long Lost { get; set; }

        public long Extra { get; set; }

        public long Wrong { get; set; }

        public override string ToString() => $"{Lost} lost, {Extra} extra, {Wrong} wrong";
    }
}
