using System.CommandLine;
using ActorExchange.Actors.Access;
using ActorExchange.Cluster;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;
using ActorExchange.Protocol.Text;
using Akka.Configuration;

namespace ActorExchange.Host.Serving;

/// <summary>A host's settings and data, found the same way by every command that works on them.</summary>
internal sealed class HostFiles
{
    private const string PostgresVariable = "EXCHANGE_POSTGRES";

    private readonly string postgres;
    private readonly TimeSpan writeTimeout;

    public HostFiles(string? configPath, string? dataPath)
    {
        Config = Configuration.Load(configPath, out var overrides);
        Overrides = overrides;
        var storage = SettingsReader.Of(Config, "host").Block("storage").Only("data", "postgres", "write-timeout");
        DataPath = (dataPath ?? storage.Text("data")) is { Length: > 0 } path
            ? path
            : throw new InputException("the data directory needs a name");
        postgres = Environment.GetEnvironmentVariable(PostgresVariable) is { Length: > 0 } variable
            ? variable
            : storage.Text("postgres");
        writeTimeout = storage.Duration("write-timeout");
        if (File.Exists(AccountsPath))
            Config = WithAccounts(Config, Configuration.Read(AccountsPath));
    }

    /// <summary>The settings, with the accounts of the data directory among them.</summary>
    public Config Config { get; }

    /// <summary>The user's own file alone.</summary>
    public Config Overrides { get; }

    public string DataPath { get; }

    public string AccountsPath => Path.Combine(DataPath, "accounts.conf");

    public static Option<string> DataOption() =>
        new("--data") { Description = "The host's data directory; `exchange-data` by default.", HelpName = "DIR" };

    public static Option<bool> ClusterOption() =>
        new("--cluster") { Description = "The data is a cluster's, in several partitions." };

    public StoreOptions ReadOnlyStoreOptions(bool isCluster) =>
        isCluster ? ClusterStoreOptions(isShared: false, isReadOnly: true) : StoreOptions(isReadOnly: true);

    public StoreOptions ClusterStoreOptions(bool isShared, bool isReadOnly = false) => postgres.Length > 0
        ? StoreOptions(isReadOnly, ClusterSettings.PartitionsOf(Config), isShared)
        : throw new SettingsException($"a cluster needs PostgreSQL: set host.storage.postgres or {PostgresVariable}");

    public StoreOptions StoreOptions(bool isReadOnly, int partitions = 1, bool isShared = false) => new()
    {
        Partitions = partitions,
        IsShared = isShared,
        Directory = DataPath,
        Postgres = postgres.Length == 0 ? null : postgres,
        WriteTimeout = writeTimeout,
        IsReadOnly = isReadOnly,
        Log = Serilog.Log.Logger,
    };

    private static IEnumerable<string> AccountsIn(Config config) => config.HasPath("exchange.accounts")
        ? SettingsReader.Of(config, "exchange").Named("accounts").Select(account => account.Name)
        : [];

    // Merging two blocks of one name would give the key of one the rights of the other.
    private Config WithAccounts(Config config, Config accounts)
    {
        if (accounts.IsEmpty)
            return config;
        if (AccountsIn(config).Intersect(AccountsIn(accounts)).FirstOrDefault() is { } name)
        {
            throw new SettingsException(
                $"{AccountsPath}: account {LineReader.Quote(name)} is also in the settings file; keep only one");
        }
        return accounts.WithFallback(config);
    }
}
