using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Host.Serving;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Accounts;

/// <summary>Stores an account or its new key in a file, for a host's next start.</summary>
internal static class NewAccount
{
    /// <summary>Returns the file's path.</summary>
    public static Task<string> StoreAsync(Identity account, bool replace, string? dataPath, string? configPath)
    {
        if (dataPath is not null && configPath is not null)
            throw new InputException("give either --data or --config: the account is stored in one place");
        if (configPath is "")
            throw new InputException("--config needs a file name");
        return AccountsFile.InTurnAsync(() => Add(account, replace, dataPath, configPath));
    }

    private static string Add(Identity account, bool replace, string? dataPath, string? configPath)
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
        file.Add(old?.Role == Role.Operator ? account with { Role = Role.Operator } : account);
        return path;

        InputException Elsewhere() => new($"account {name} already exists, in {files.AccountsPath}");
    }
}
