using ActorExchange.Actors.Settings;
using ActorExchange.Cluster;
using ActorExchange.Host.Serving;
using ActorExchange.Host.Startup;
using ActorExchange.Persistence;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange cluster import</c>: moves a single host's data to a cluster.</summary>
internal static class ClusterCommand
{
    private const string SourceVariable = "EXCHANGE_IMPORT_POSTGRES";

    public static Command Create()
    {
        var (data, config) = (HostFiles.DataOption(), Configuration.Option());
        var import = new Command(
            "import",
            $"Copy a stopped host's journal, from --data or ${SourceVariable}, into the cluster's empty database.")
        {
            data, config,
        };
        import.SetAction((given, _) => ImportAsync(new HostFiles(given.GetValue(config), given.GetValue(data))));
        return new Command("cluster", "Prepare a cluster's data.") { import };
    }

    private static async Task ImportAsync(HostFiles files)
    {
        Logging.Start(files.Config);
        var (settings, into) = (new ExchangeSettings(files.Config), files.ClusterStoreOptions(isShared: false));
        var postgres = Environment.GetEnvironmentVariable(SourceVariable) is { Length: > 0 } text ? text : null;
        await (await Store.OpenAsync(new() { Directory = files.DataPath, Postgres = postgres, IsReadOnly = true }))
            .DisposeAsync();

        // Opened again to take its lock, since a host that still runs would go on past the copy.
        await using var source = await Store.OpenAsync(new() { Directory = files.DataPath, Postgres = postgres });
        await using var target = await Store.OpenAsync(into);
        await Console.Error.WriteLineAsync(
            $"Copying {source.Name} to {into.Partitions} partitions in {target.Name}...");
        var (trades, open) = await ClusterImport.RunAsync(
            LocalExchange.CreateSystem(files.Config), settings, source, target);
        await Console.Error.WriteLineAsync(
            $"Copied, and replayed to the same result: {trades} trades, {open} open orders.");
    }
}
