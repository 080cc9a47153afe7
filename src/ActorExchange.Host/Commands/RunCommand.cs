using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Startup;
using ActorExchange.Host.Text;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange run</c>: text commands on an exchange inside the process.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var file = CommandInput.FileArgument();
        var config = Configuration.Option();
        var command = new Command("run", "Run text commands on an exchange in this process, and print every report.")
        {
            file, config,
        };
        command.SetAction((given, _) => RunAsync(given.GetValue(file), given.GetValue(config)));
        return command;
    }

    private static async Task<int> RunAsync(string? file, string? config)
    {
        using var input = new CommandInput(file);

        // Only for a person: a script may take anything on standard error for a bad line.
        var notes = Console.IsErrorRedirected ? null : new RejectionNotes(Console.Error);
        var output = new AllReports(StandardOutput.Open(), notes);
        var exchange = await LocalExchange.StartAsync(config, output);
        var inlet = exchange.OpenInlet();
        input.Prompt();
        await exchange.WatchAsync(
            Task.Factory.StartNew(() => Feed(input, inlet, exchange, output), TaskCreationOptions.LongRunning));
        await exchange.WatchAsync(inlet.DrainAsync());
        return input.ExitCode;
    }

    private static void Feed(CommandInput input, Inlet inlet, Exchange exchange, AllReports output)
    {
        var accounts = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        var batch = inlet.Take();
        NumberOf(AccountName.Default);
        while (input.TryRead(out var name, out var read))
        {
            name = name.IsEmpty ? AccountName.Default : name;
            if (read is { } command && NumberOf(name) is { } account)
            {
                var sender = new Sender(account, Origin: 0);
                if (command.Kind == CommandKind.Query)
                    batch.Add(sender, new Query(QueryKind.GetAllOrders, command.Symbol));
                else if (command.Kind == CommandKind.BalanceQuery)
                    batch.Add(sender, new Query(QueryKind.GetBalances, default, Holder: name.ToString()));
                else
                    batch.Add(command with { Account = account });
            }
            if (batch.IsEmpty || (batch.Room > 0 && input.HasLineReady))
                continue;
            inlet.Send(batch);
            batch = inlet.Take();
        }
        inlet.Send(batch);

        int? NumberOf(ReadOnlySpan<char> name)
        {
            if (accounts.TryGetValue(name, out var number))
                return number;
            if (accounts.Dictionary.Count > exchange.Parts.Settings.MaxAccounts)
            {
                input.Refuse($"more than {exchange.Parts.Settings.MaxAccounts} accounts (exchange.limits.accounts)");
                return null;
            }
            number = accounts[name] = accounts.Dictionary.Count + 1;
            if (name is not AccountName.Default)
                output.Accounts[number] = name.ToString();

            // This is how the ledger learns the number's name.
            batch.Directives.Add(new SessionOpened(number, name.ToString(), CancelOnDisconnect: false));
            return number;
        }
    }
}
