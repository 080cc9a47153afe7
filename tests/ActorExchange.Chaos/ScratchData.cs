using System.Diagnostics;
using ActorExchange.Persistence;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Chaos;

/// <summary>The settings and data of one run, which go when it is disposed.</summary>
internal sealed class ScratchData(DirectoryInfo folder, ScratchDatabase? database, int partitions) : IAsyncDisposable
{
    private const string Settings = """
        exchange.snapshot-every = 10000
        exchange.history.checkpoint-every = 20000
        host.log-level = debug
        """;

    public StoreOptions ReadOnly => Options(isReadOnly: true);

    public StoreOptions Options(bool isReadOnly) => new()
    {
        Directory = folder.FullName,
        Postgres = database?.ConnectionString,
        Partitions = partitions,
        IsReadOnly = isReadOnly,
    };

    public static async Task<ScratchData> CreateAsync(string? postgres, int partitions = 1, string moreSettings = "")
    {
        var database = postgres is null ? null : await ScratchDatabase.CreateAsync(postgres);
        var folder = Directory.CreateTempSubdirectory("crash-test-");
        await File.WriteAllTextAsync(Path.Combine(folder.FullName, "host.conf"), $"{Settings}\n{moreSettings}");
        return new ScratchData(folder, database, partitions);
    }

    /// <summary>A command of the exchange program, on this data.</summary>
    public ProcessStartInfo Command(string program, string[] arguments) =>
        new(program, [.. arguments, "--data", folder.FullName, "--config", Path.Combine(folder.FullName, "host.conf")])
        {
            Environment = { ["EXCHANGE_POSTGRES"] = database?.ConnectionString },
        };

    public ValueTask DisposeAsync()
    {
        folder.Delete(recursive: true);
        return database?.DisposeAsync() ?? ValueTask.CompletedTask;
    }
}
