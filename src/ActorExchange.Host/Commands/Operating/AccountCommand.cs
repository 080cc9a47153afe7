using System.CommandLine;
using System.Text;
using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Accounts;
using ActorExchange.Host.Serving;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Protocol.Text;
using static ActorExchange.Host.Commands.Operating.OperatorCommand;

namespace ActorExchange.Host.Commands.Operating;

/// <summary><c>exchange account</c>.</summary>
internal static class AccountCommand
{
    public static Command Create() => new("account", "Manage the accounts that may log in, and their limits.")
    {
        Add(),
        new Command("list", "Show every account.").Listing<AccountStatus>(
            async client => await client.Operator.GetAccountsAsync(),
            ("account", it => it.Name),
            ("role", it => it.IsOperator ? "operator" : "trader"),
            ("key", it => it.HasKey ? "yes" : "none"),
            ("state", it => it.IsSuspended ? "suspended" : "active"),
            ("open-orders", it => it.Limits.OpenOrders),
            ("order-value", it => it.Limits.OrderValue),
            ("commands-per-second", it => it.Limits.CommandsPerSecond)),
        new Command("revoke", "Take away an account's key, and end its sessions. Its orders stay.")
            .Changing(Name(), ChangeKind.RevokeKey, "has no key: `account add --replace` gives it one"),
        new Command("suspend", "Remove an account's orders, and reject new ones.")
            .Changing(Name(), ChangeKind.Suspend, "is suspended, and has no orders"),
        new Command("reinstate", "Let a suspended account trade again.")
            .Changing(Name(), ChangeKind.Reinstate, "may trade"),
        new Command("limit", "Change some of an account's limits. The value `off` takes one away.").Changing(
            Name(),
            ChangeKind.SetLimits,
            "has its new limits",
            Setting("open-orders", "N", "The most orders resting or waiting."),
            Setting("order-value", "AMOUNT", "The most that one order's price times its quantity may be."),
            Setting("commands-per-second", "N", "Beyond this, orders and modifies are rejected.")),
    };

    private static Argument<string> Name() => new("NAME") { Description = "The account." };

    private static Command Add()
    {
        var isOperator = new Option<bool>("--operator") { Description = "Let it halt, pay and change the venue." };
        var replace = new Option<bool>("--replace") { Description = "Give an existing account a new key." };
        var (name, data, connection) = (Name(), HostFiles.DataOption(), new ConnectionOptions());
        var config = new Option<string>("--config")
        {
            Description = "Append the account to this HOCON file, instead of the data directory's accounts.conf.",
            HelpName = "FILE",
        };
        var add = new Command(
            "add",
            "Make an account's key, print it once, and store only its hash."
            + " With an operator's --account it asks the running host; without, it writes a file for the next start.")
        {
            name, isOperator, replace, data, config,
        };
        connection.AddTo(add);
        add.SetAction(async (given, _) =>
        {
            var account =
                new Identity(given.GetRequiredValue(name), given.GetValue(isOperator) ? Role.Operator : default);
            if (!AccountName.IsValid(account.Account))
                throw new InputException($"{LineReader.Quote(account.Account)}: {AccountName.Rule}");
            if (!connection.IsGiven(given))
                await AddToFileAsync(account, given.GetValue(replace), given.GetValue(data), given.GetValue(config));
            else if ((given.GetValue(data) ?? given.GetValue(config)) is null)
                await AddToHostAsync(account, given.GetValue(replace), connection, given);
            else
                throw new InputException("--data and --config name a file, and the other options a running host");
        });
        return add;
    }

    private static async Task AddToFileAsync(Identity account, bool replace, string? dataPath, string? configPath)
    {
        var key = Keys.New();
        var path =
            await NewAccount.StoreAsync(account with { KeyHash = Keys.Hash(key) }, replace, dataPath, configPath);
        Print(key, account, $"{path} holds its hash. A running host needs a restart to take it;"
            + " with an operator's --account and --key-file, this command asks the host itself");
    }

    private static async Task AddToHostAsync(
        Identity account, bool replace, ConnectionOptions connection, ParseResult given)
    {
        if (replace && account.Role == Role.Operator)
            throw new InputException("on a running host, --replace keeps the account's role: leave out --operator");
        await using var client = await connection.ConnectAsync(given);
        var key = replace
            ? await client.Operator.ReplaceKeyAsync(account.Account)
            : await client.Operator.AddAccountAsync(account.Account, account.Role == Role.Operator);
        Print(key, account, "the host has its hash, and takes it now");
    }

    private static void Print(string key, Identity account, string where)
    {
        using var output = StandardOutput.Open();
        output.Write(Encoding.ASCII.GetBytes(key + "\n"));
        Console.Error.WriteLine($"This key of {LineReader.Quote(account.Account)} is shown only once; {where}.");
    }
}
