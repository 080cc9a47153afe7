using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using ActorExchange.Actors;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Export;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange export</c>: replays stored data without changing it, also while a host runs on it.</summary>
internal static class ExportCommand
{
    public static Command Create() => new("export", "Write trades, reports, money or a hash from a host's journal.")
    {
        Rows("trades", "Write every trade.", (rows, selection, _) => new TradeRows(rows, selection)),
        Rows("reports", "Write the accounts' reports.", (rows, selection, part) =>
            new ReportRows(rows, selection, part)),
        Rows("ledger", "Write every movement of money, as double entries.", (rows, selection, _) =>
            new LedgerRows(rows, selection)),
        Table("balances", "Write the balances, and fail if they do not add up.", hasSymbols: false, WriteBalancesAsync),
        StateHash(),
    };

    private static Command Rows(string name, string description, Func<RowWriter, Selection, int, ExportSink> sinkOf) =>
        Table(name, description, hasSymbols: true, job => ReplayAsync(
            job.Files,
            job.IsCluster,
            part => new(job.Settings) { HasSessions = false, Sinks = [sinkOf(job.Rows, job.Selection, part)] },
            isFull: true,
            _ => Task.CompletedTask));

    private static Command Table(string name, string description, bool hasSymbols, Func<Job, Task> write)
    {
        var account = new Option<string>("--account") { Description = "Only this account's.", HelpName = "NAME" };
        var symbol = new Option<string>("--symbol") { Description = "Only this instrument's.", HelpName = "S" };
        var format = new Option<string>("--format") { Description = "CSV, the default, or JSON Lines." };
        format.AcceptOnlyFromAmong("csv", "jsonl");
        var (data, config, key) = (HostFiles.DataOption(), Configuration.Option(), new KeyOption());
        var cluster = HostFiles.ClusterOption();
        var command = new Command(name, description) { account, format, data, config, cluster, key };
        if (hasSymbols)
            command.Options.Insert(1, symbol);
        command.SetAction(async (given, _) =>
        {
            var files = new HostFiles(given.GetValue(config), given.GetValue(data));
            var settings = new ExchangeSettings(files.Config);
            var accounts = await AccountsAsync(files, settings, given.GetValue(cluster), key.Key(given));
            var selection = Selection.Of(
                accounts, key.Key(given), given.GetValue(account), hasSymbols ? given.GetValue(symbol) : null);
            using var output = StandardOutput.Open();
            RowWriter rows = given.GetValue(format) == "jsonl" ? new JsonLinesWriter(output) : new CsvWriter(output);
            await write(new Job(files, settings, given.GetValue(cluster), selection, rows));
            rows.Flush();
        });
        return command;
    }

    // An operator may have given or revoked the key on the running host, and then only the journal knows.
    private static async Task<AccountDirectory> AccountsAsync(
        HostFiles files, ExchangeSettings settings, bool isCluster, string? key)
    {
        var accounts = settings.Accounts;
        if (accounts.IsSandbox || string.IsNullOrEmpty(key))
            return accounts;
        await RecoverLedgerAsync(
            files, settings, isCluster, stored => Task.FromResult(accounts = stored.Venue.Accounts));
        return accounts;
    }

    private static Task WriteBalancesAsync(Job job) =>
        RecoverLedgerAsync(job.Files, job.Settings, job.IsCluster, async exchange =>
            BalanceRows.Write(job.Rows, job.Selection, PartitionState.Load(StateOf(await exchange.CaptureAsync()))));

    private static byte[] StateOf(Snapshot snapshot) => snapshot.IsOversized
        ? throw new IOException("the journal is sound, but the state is too large to check or hash")
        : snapshot.State;

    private static Command StateHash()
    {
        var full = new Option<bool>("--full") { Description = "Replay and check the whole journal, with no snapshot." };
        var (data, config, cluster) = (HostFiles.DataOption(), Configuration.Option(), HostFiles.ClusterOption());
        var command = new Command("state-hash", "Recover as a host would, and write the SHA-256 of the state.")
        {
            full, data, config, cluster,
        };
        command.SetAction((given, _) =>
        {
            var files = new HostFiles(given.GetValue(config), given.GetValue(data));
            var parts = new ExchangeParts(new ExchangeSettings(files.Config)) { IsForHash = true };
            return ReplayAsync(files, given.GetValue(cluster), _ => parts, given.GetValue(full), WriteHashAsync);
        });
        return command;
    }

    private static async Task WriteHashAsync(Exchange exchange)
    {
        var state = StateOf(await exchange.CaptureAsync(StateForm.Hash));
        using var output = StandardOutput.Open();
        output.Write(Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData(state)) + "\n"));
    }

    private static Task RecoverLedgerAsync(
        HostFiles files, ExchangeSettings settings, bool isCluster, Func<Exchange, Task> then) =>
        ReplayAsync(files, isCluster, _ => new(settings), isFull: false, then, last: Partition.OfLedger);

    private static async Task ReplayAsync(
        HostFiles files, bool isCluster, Func<int, ExchangeParts> partsOf, bool isFull, Func<Exchange, Task> then,
        int last = int.MaxValue)
    {
        Logging.Start(files.Config);
        var system = Task.Run(() => LocalExchange.CreateSystem(files.Config));
        await using var store = await Store.OpenAsync(files.ReadOnlyStoreOptions(isCluster));
        for (var partition = 0; partition < store.Options.Partitions && partition <= last; partition++)
        {
            IJournal journal = isFull ? new WithoutSnapshots(store.Journal(partition)) : store.Journal(partition);
            await using var exchange =
                await Exchange.StartAsync(
                    await system, partsOf(partition) with { Journal = journal, IsReadOnly = true });
            await exchange.WatchAsync(then(exchange));
        }
    }

    private sealed record Job(
        HostFiles Files, ExchangeSettings Settings, bool IsCluster, Selection Selection, RowWriter Rows);
}
