using System.CommandLine;
using System.Security.Cryptography;
using System.Text;
using ActorExchange.Actors;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Settings;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Export;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange export</c>: replays stored data without changing it, also while a host runs on it.</summary>
internal static class ExportCommand
{
    public static Command Create() => new("export", "Write trades, reports or the state's hash from a host's journal.")
    {
        Rows("trades", "Write every trade.", (rows, selection, _) => new TradeRows(rows, selection)),
        Rows("reports", "Write the accounts' reports.", (rows, selection, part) =>
            new ReportRows(rows, selection, part)),
        StateHash(),
    };

    private static Command Rows(string name, string description, Func<RowWriter, Selection, int, ExportSink> createSink)
    {
        var account = new Option<string>("--account") { Description = "Only this account's.", HelpName = "NAME" };
        var symbol = new Option<string>("--symbol") { Description = "Only this instrument's.", HelpName = "S" };
        var format = new Option<string>("--format") { Description = "CSV, the default, or JSON Lines." };
        format.AcceptOnlyFromAmong("csv", "jsonl");
        var (data, config, key) = (HostFiles.DataOption(), Configuration.Option(), new KeyOption());
        var cluster = ClusterOption();
        var command = new Command(name, description) { account, symbol, format, data, config, cluster, key };
        command.SetAction(async (given, _) =>
        {
            var files = new HostFiles(given.GetValue(config), given.GetValue(data));
            var settings = new ExchangeSettings(files.Config);
            var selection =
                Selection.Of(settings.Accounts, key.Key(given), given.GetValue(account), given.GetValue(symbol));
            using var output = StandardOutput.Open();
            RowWriter rows = given.GetValue(format) == "jsonl" ? new JsonLinesWriter(output) : new CsvWriter(output);
            ExchangeParts PartsOf(int partition) =>
                new(settings) { HasSessions = false, Sinks = [createSink(rows, selection, partition)] };
            await ReplayAsync(files, given.GetValue(cluster), PartsOf, isFull: true, _ => Task.CompletedTask);
            rows.Flush();
        });
        return command;
    }

    private static Command StateHash()
    {
        var full = new Option<bool>("--full") { Description = "Replay and check the whole journal, with no snapshot." };
        var (data, config, cluster) = (HostFiles.DataOption(), Configuration.Option(), ClusterOption());
        var command = new Command("state-hash", "Recover as a host would, and write the SHA-256 of the state.")
        {
            full, data, config, cluster,
        };
        command.SetAction((given, _) =>
        {
            var files = new HostFiles(given.GetValue(config), given.GetValue(data));
            var parts = new ExchangeParts(new ExchangeSettings(files.Config));
            return ReplayAsync(files, given.GetValue(cluster), _ => parts, given.GetValue(full), WriteHashAsync);
        });
        return command;
    }

    private static async Task WriteHashAsync(Exchange exchange)
    {
        var snapshot = await exchange.CaptureForHashAsync();
        if (snapshot.IsOversized)
            throw new IOException("the journal is sound, but the state is too large to hash");
        using var output = StandardOutput.Open();
        output.Write(Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData(snapshot.State)) + "\n"));
    }

    private static Option<bool> ClusterOption() =>
        new("--cluster") { Description = "The data is a cluster's: go through its partitions in turn." };

    private static async Task ReplayAsync(
        HostFiles files, bool isCluster, Func<int, ExchangeParts> partsOf, bool isFull, Func<Exchange, Task> then)
    {
        Logging.Start(files.Config);
        var system = Task.Run(() => LocalExchange.CreateSystem(files.Config));
        await using var store = await Store.OpenAsync(
            isCluster
                ? files.ClusterStoreOptions(isShared: false, isReadOnly: true)
                : files.StoreOptions(isReadOnly: true));
        for (var partition = 0; partition < store.Options.Partitions; partition++)
        {
            IJournal journal = isFull ? new WithoutSnapshots(store.Journal(partition)) : store.Journal(partition);
            await using var exchange =
                await Exchange.StartAsync(
                    await system, partsOf(partition) with { Journal = journal, IsReadOnly = true });
            await exchange.WatchAsync(then(exchange));
        }
    }
}
