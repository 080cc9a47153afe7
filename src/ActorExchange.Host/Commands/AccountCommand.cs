using System.CommandLine;
using System.Text;
using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Host.Accounts;
using ActorExchange.Host.Serving;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange account add</c>: makes a key, and stores its hash.</summary>
internal static class AccountCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "The account." };
        var isOperator = new Option<bool>("--operator") { Description = "Let it halt, pay and read others' data." };
        var replace = new Option<bool>("--replace") { Description = "Give an existing account a new key." };
        var data = HostFiles.DataOption();
        var config = new Option<string>("--config")
        {
            Description = "Append the account to this HOCON file, instead of the data directory's accounts.conf.",
            HelpName = "FILE",
        };
        var add = new Command("add", "Make an account's key, print it once, and store only its hash.")
        {
            name, isOperator, replace, data, config,
        };
        add.SetAction((given, _) => AddAsync(
            new Identity(given.GetRequiredValue(name), given.GetValue(isOperator) ? Role.Operator : Role.Trader),
            given.GetValue(replace),
            given.GetValue(data),
            given.GetValue(config)));
        return new Command("account", "Manage the accounts that may log in.") { add };
    }

    private static async Task AddAsync(Identity account, bool replace, string? dataPath, string? configPath)
    {
        if (!AccountName.IsValid(account.Account))
            throw new InputException($"{LineReader.Quote(account.Account)}: {AccountName.Rule}");
        if (dataPath is not null && configPath is not null)
            throw new InputException("give either --data or --config: the account is stored in one place");
        if (configPath is "")
            throw new InputException("--config needs a file name");

        var key = AccountDirectory.NewKey();
        var path = await AccountsFile.InTurnAsync(() => Add(account, key, replace, dataPath, configPath));
        using var output = StandardOutput.Open();
        output.Write(Encoding.ASCII.GetBytes(key + "\n"));
        Console.Error.WriteLine(
            $"This key of {LineReader.Quote(account.Account)} is shown only once; {path} holds its hash."
            + " A running host needs a restart to take it.");
    }

    private static string Add(Identity account, string key, bool replace, string? dataPath, string? configPath)
    {
        var name = LineReader.Quote(account.Account);
        var files = new HostFiles(File.Exists(configPath) ? configPath : null, dataPath);
        var exists = new ExchangeSettings(files.Config).Accounts.FindByName(account.Account) is not null;
        if (replace && !exists)
            throw new InputException($"there is no account {name} to give a new key");
        if (exists && configPath is not null && !File.Exists(configPath))
            throw Elsewhere();
        if (configPath is null)
            DataDirectory.Create(files.DataPath);

        var path = configPath ?? files.AccountsPath;
        using var file = new AccountsFile(path);
        var old = file.Accounts.FindByName(account.Account);
        if (old is null && exists)
            throw Elsewhere();
        if (old is not null && !replace)
            throw new InputException($"account {name} already exists, in {path}: --replace gives it a new key");
        file.Add(old?.Role == Role.Operator ? old : account, key);
        return path;

        InputException Elsewhere() => new($"account {name} already exists, in {files.AccountsPath}");
    }
}
