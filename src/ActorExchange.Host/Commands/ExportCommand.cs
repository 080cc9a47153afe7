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
        Rows("trades", "Write every trade.", (rows, selection) => new TradeRows(rows, selection)),
        Rows("reports", "Write the accounts' reports.", (rows, selection) => new ReportRows(rows, selection)),
        StateHash(),
    };

    private static Command Rows(string name, string description, Func<RowWriter, Selection, ExportSink> createSink)
    {
        var account = new Option<string>("--account") { Description = "Only this account's.", HelpName = "NAME" };
        var symbol = new Option<string>("--symbol") { Description = "Only this instrument's.", HelpName = "S" };
        var format = new Option<string>("--format") { Description = "CSV, the default, or JSON Lines." };
        format.AcceptOnlyFromAmong("csv", "jsonl");
        var (data, config, key) = (HostFiles.DataOption(), Configuration.Option(), new KeyOption());
        var command = new Command(name, description) { account, symbol, format, data, config, key };
        command.SetAction(async (given, _) =>
        {
            var files = new HostFiles(given.GetValue(config), given.GetValue(data));
            var settings = new ExchangeSettings(files.Config);
            var selection =
                Selection.Of(settings.Accounts, key.Key(given), given.GetValue(account), given.GetValue(symbol));
            using var output = StandardOutput.Open();
            RowWriter rows = given.GetValue(format) == "jsonl" ? new JsonLinesWriter(output) : new CsvWriter(output);
            var parts = new ExchangeParts(settings) { HasSessions = false, Sinks = [createSink(rows, selection)] };
            await ReplayAsync(files, parts, isFull: true, _ => Task.CompletedTask);
            rows.Flush();
        });
        return command;
    }

    private static Command StateHash()
    {
        var full = new Option<bool>("--full") { Description = "Replay and check the whole journal, with no snapshot." };
        var (data, config) = (HostFiles.DataOption(), Configuration.Option());
        var command = new Command("state-hash", "Recover as a host would, and write the SHA-256 of the state.")
        {
            full, data, config,
        };
        command.SetAction((given, _) =>
        {
            var files = new HostFiles(given.GetValue(config), given.GetValue(data));
            var parts = new ExchangeParts(new ExchangeSettings(files.Config));
            return ReplayAsync(files, parts, given.GetValue(full), WriteHashAsync);
        });
        return command;
    }

    private static async Task WriteHashAsync(Exchange exchange)
    {
        var snapshot = await exchange.CaptureAsync();
        if (snapshot.IsOversized)
            throw new IOException("the journal is sound, but the state is too large to hash");
        using var output = StandardOutput.Open();
        output.Write(Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData(snapshot.State)) + "\n"));
    }

    private static async Task ReplayAsync(HostFiles files, ExchangeParts parts, bool isFull, Func<Exchange, Task> then)
    {
        Logging.Start(files.Config);
        var system = Task.Run(() => LocalExchange.CreateSystem(files.Config));
        await using var store = await Store.OpenAsync(files.StoreOptions(isReadOnly: true));
        IJournal journal = isFull ? new WithoutSnapshots(store.Journal()) : store.Journal();
        await using var exchange =
            await Exchange.StartAsync(await system, parts with { Journal = journal, IsReadOnly = true });
        await exchange.WatchAsync(then(exchange));
    }
}
