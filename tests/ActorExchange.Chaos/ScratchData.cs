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

    public int Partitions => partitions;

    /// <summary>The options that name its settings and its data directory.</summary>
    public string[] Files => ["--data", folder.FullName, "--config", PathOf("host.conf")];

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

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Returns the file's path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>A command line, to be run on this database.</summary>
    public ProcessStartInfo Command(string[] words) =>
        new(words[0], words[1..]) { Environment = { ["EXCHANGE_POSTGRES"] = database?.ConnectionString } };

    public async Task<string> ExportAsync(string program, params string[] options)
    {
        var start = Command([program, "export", .. options, .. Files]);
        start.RedirectStandardOutput = true;
        using var export = Process.Start(start)!;
        var output = await export.StandardOutput.ReadToEndAsync();
        await export.WaitForExitAsync();
        return export.ExitCode == 0 ? output : throw new IOException($"export {options[0]} failed");
    }

    public ValueTask DisposeAsync()
    {
        folder.Delete(recursive: true);
        return database?.DisposeAsync() ?? ValueTask.CompletedTask;
    }
}
