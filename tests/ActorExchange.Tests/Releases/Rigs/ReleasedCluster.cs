using ActorExchange.Tests.Durability;
using Npgsql;

namespace ActorExchange.Tests.Releases;

/// <summary>A cluster of one node on a new database, driven through the command line.</summary>
internal sealed class ReleasedCluster(Release release, ScratchDatabase database) : IAsyncDisposable
{
    private RunningProgram? node;

    public string ConnectionString => database.ConnectionString;

    public string Address { get; private set; } = "";

    public static async Task<ReleasedCluster> CreateAsync(Release release) =>
        new(release, await ScratchDatabase.CreateAsync(OnAttribute.Server!));

    public async Task RunSqlAsync(string sql)
    {
        // Not pooled, since a dump changes its session's settings.
        await using var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }

    public async Task StartAsync(string settings = "")
    {
        node = release.Bench.Start("serve", "--cluster", "--port", "0", "--config", WriteSettings(settings));
        Address = await node.AddressAsync();
    }

    public void Kill() => node?.Kill();

    public Task<string> ExportAsync(params string[] arguments) =>
        OutputAsync("", ["export", .. arguments, "--cluster", "--config", WriteSettings("")]);

    public Task<string> ExportRowsAsync(string rows) => ExportAsync(rows, "--key-file", "boss.key");

    /// <summary>Runs <c>send</c> on a step such as "alice C 1;P".</summary>
    public async Task<string[]> SendAsync(string step)
    {
        var (account, commands) = (step.Split(' ')[0], step.Split(' ', 2)[1]);
        string[] send = ["send", "--to", Address, "--account", account, "--key-file", $"{account}.key"];
        return RunningProgram.WithoutTimes(await OutputAsync(commands, send));
    }

    public ValueTask DisposeAsync()
    {
        Kill();
        return database.DisposeAsync();
    }

    private async Task<string> OutputAsync(string input, string[] arguments)
    {
        var (code, output, errors) = await release.Bench.PipeAsync(input, arguments);
        Assert.True(code == 0, errors);
        return output;
    }

    private string WriteSettings(string more)
    {
        var port = Release.FreePort();
        File.WriteAllText(release.Bench.PathOf("node.conf"), $$"""
            {{File.ReadAllText(release.PathOf("venue.conf"))}}
            host.storage.postgres = "{{ConnectionString}}"
            host.cluster { port = {{port}}, seed-nodes = ["127.0.0.1:{{port}}"] }
            {{more}}
            """);
        return "node.conf";
    }
}
