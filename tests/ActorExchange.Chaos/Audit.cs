using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Chaos;

/// <summary>
/// Compares what the traders sent with the journal, and what they received with a sequential run of it.
/// </summary>
/// <param name="isCutShort">Whether the run broke off, so that the last commands and reports may be missing.</param>
internal sealed class Audit(bool isCutShort)
{
    private readonly Tally commands = new(), reports = new();

    public List<string> Problems { get; } = [];

    public (long Commands, long Reports) Totals => (commands.Total, reports.Total);

    /// <summary>The first problem with the commands, if any.</summary>
    public string? OfCommands => commands.FirstProblem;

    /// <summary>The first problem with the reports, if any.</summary>
    public string? OfReports => reports.FirstProblem;

    public static Task<Audit> OfAsync(Store store, IReadOnlyList<RecordedClient> traders) =>
        OfAsync([.. Enumerable.Range(0, store.Options.Partitions).Select(index => store.Journal(index))], traders);

    public static async Task<Audit> OfAsync(
        IReadOnlyList<IJournal> journals, IReadOnlyList<RecordedClient> traders, bool isCutShort = false)
    {
        var (audit, count) = (new Audit(isCutShort), journals.Count);
        var journaled = traders.ToDictionary(trader => trader, _ => new List<List<PackedCommand>>());
        for (var partition = 0; partition < count; partition++)
        {
            var accounts = await ReplayAsync(journals[partition], partition);
            foreach (var trader in traders)
            {
                var account = accounts.Find(account => account.Name == trader.Account)
                    ?? new Account(trader.Account, partition);
                var received = trader.Received.FindAll(report => report.Partition == partition);
                audit.Compare(audit.reports, $"{trader.Account}: partition {partition}: report", account.Expected,
                    received, report => $"{report} at {report.Time:O}");
                journaled[trader].Add(account.Journaled);
            }
        }
        foreach (var trader in traders)
            audit.CompareCommands(trader, journaled[trader]);
        return audit;
    }

    public override string ToString() => $"{commands.Total} commands ({commands}), {reports.Total} reports ({reports})";

    private static async Task<List<Account>> ReplayAsync(IJournal journal, int partition)
    {
        var accounts = new List<Account> { new("", partition) };
        var exchange = new SequentialLedger(
            number => accounts[number].Name, (number, report) => accounts[number].Expect(report));
        await foreach (var batch in journal.BatchesAsync())
        {
            // Accounts are numbered from 1, as they first log in.
            foreach (var opened in batch.Directives.OfType<SessionOpened>())
            {
                if (!accounts.Exists(account => account.Name == opened.Account))
                    accounts.Add(new Account(opened.Account, partition));
            }
            exchange.AdvanceTo(batch.ReplayTime!.Value);
            foreach (var command in batch.Unpacked())
            {
                if (command.IsFromClient)
                    accounts[command.Account].Journaled.Add(
                        command with { Account = 0, Origin = 0, Refusal = default });
                exchange.Execute(command);
            }
        }
        return accounts;
    }

    /// <summary>
    /// Sorts commands by the partition that must have them: an id's go where its first order went. The last list has
    /// those for an id without an order so far, which any one partition may reject.
    /// </summary>
    private static List<PackedCommand>[] Deal(List<PackedCommand> commands, int count, Func<Symbol, int> partitionOf)
    {
        var dealt = Enumerable.Range(0, count + 1).Select(_ => new List<PackedCommand>()).ToArray();
        var owners = new Dictionary<ulong, int>();
        foreach (var command in commands)
        {
            if (command.Kind == CommandKind.Place)
                owners.TryAdd(command.Id, partitionOf(command.Symbol));
            if (command.Kind is CommandKind.Place or CommandKind.Cancel or CommandKind.Modify)
                dealt[owners.GetValueOrDefault(command.Id, count)].Add(command);
            else if (command.Symbol.IsNone)
                Array.ForEach(dealt[..count], partition => partition.Add(command));
            else
                dealt[partitionOf(command.Symbol)].Add(command);
        }
        return dealt;
    }

    private void CompareCommands(RecordedClient trader, List<List<PackedCommand>> journals)
    {
        // A single host has one order for all, those without an order included.
        if (journals is [var only])
        {
            Compare(commands, $"{trader.Account}: command", trader.Sent, only, Describe);
            return;
        }
        var sent = Deal(trader.Sent, journals.Count, symbol => Partition.Of(symbol, journals.Count));
        var found = journals.ConvertAll(journal => Deal(journal, 1, _ => 0));
        foreach (var (partition, journal) in found.Index())
            Compare(
                commands, $"{trader.Account}: partition {partition}: command", sent[partition], journal[0], Describe);
        var loose = Sorted(found.SelectMany(journal => journal[1]));
        Compare(commands, $"{trader.Account}: loose command", Sorted(sent[^1]), loose, Describe);

        static List<PackedCommand> Sorted(IEnumerable<PackedCommand> loose) =>
            [.. loose.OrderBy(command => (command.Id, command.Kind, command.Price.Units, command.Quantity.Units))];
    }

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
            Note($"{what} {first + 1} should be {describe(expected[first])}, but is {describe(actual[first])}");
        if (expected.Count < actual.Count || (expected.Count > actual.Count && !isCutShort))
            Note($"{what}s should number {expected.Count}, but number {actual.Count}");

        void Note(string problem)
        {
            Problems.Add(problem);
            tally.FirstProblem ??= problem;
        }
    }

    private sealed class Account(string name, int partition)
    {
        public string Name => name;

        public List<PackedCommand> Journaled { get; } = [];

        public List<Report> Expected { get; } = [];

        public void Expect(Report report) =>
            Expected.Add(report with { Account = name, Sequence = Expected.Count + 1, Partition = partition });
    }

    private sealed class Tally
    {
        public string? FirstProblem { get; set; }

        public long Total { get; set; }

        public long Lost { get; set; }

        public long Extra { get; set; }

        public long Wrong { get; set; }

        public override string ToString() => $"{Lost} lost, {Extra} extra, {Wrong} wrong";
    }
}
