using System.Data.Common;
using System.Security.Cryptography;
using ActorExchange.Persistence;
using ActorExchange.Persistence.Databases;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ActorExchange.Tests.Durability;

/// <summary>A place for one exchange's data: a scratch folder, and for PostgreSQL a database of its own.</summary>
internal sealed class Site(ScratchDatabase? database) : IAsyncDisposable
{
    public Workbench Bench { get; } = new();

    public string Data => Bench.PathOf("exchange-data");

    public string? Postgres => database?.ConnectionString;

    public static async Task<Site> CreateAsync(Engine engine)
    {
        var site = new Site(engine == Engine.Postgres ? await ScratchDatabase.CreateAsync(OnAttribute.Server!) : null);
        site.Configure("");
        return site;
    }

    /// <summary>Writes <c>site.conf</c>, which points the real program here.</summary>
    public void Configure(string settings) =>
        File.WriteAllText(Bench.PathOf("site.conf"), $"host.storage.postgres = \"{Postgres}\"\n{settings}\n");

    public Task<(RunningProgram Host, string Address)> ServeAsync() => Bench.ServeDurablyAsync("--config", "site.conf");

    public Task<(int Code, string Output, string Errors)> RunAsync(params string[] arguments) =>
        Bench.RunAsync([.. arguments, "--config", "site.conf"]);

    public StoreOptions Options(int partitions = 1, bool isReadOnly = false) =>
        new() { Directory = Data, Postgres = Postgres, Partitions = partitions, IsReadOnly = isReadOnly };

    public string FileOf(string name) => Path.Combine(Data, name);

    /// <summary>A closed connection to the database that holds the tables which a statement names.</summary>
    public DbConnection ConnectionFor(string sql) => Postgres is not null
        ? new NpgsqlConnection($"{Postgres};Pooling=false")
        : new SqliteConnection(
            $"Pooling=false;Data Source={FileOf(FileFor(sql))}");

    public async Task<object?> SqlAsync(string sql, params object[] values)
    {
        await using var connection = ConnectionFor(sql);
        await connection.OpenAsync();
        return await connection.RunAsync(sql, values);
    }

    /// <summary>
    /// A hash of each file or table. SQLite's <c>-shm</c> holds no data, and every reader writes to it.
    /// </summary>
    public async Task<string> FingerprintAsync()
    {
        if (Postgres is not null)
        {
            return (string)(await SqlAsync("""
                SELECT string_agg(tablename || ' ' || md5(query_to_xml('TABLE ' || tablename, true, false, '')::text),
                    ', ' ORDER BY tablename)
                FROM pg_tables WHERE schemaname = 'public'
                """))!;
        }
        return string.Join(", ", Directory.GetFiles(Data)
            .Where(file => !file.EndsWith("-shm", StringComparison.Ordinal))
            .Order()
            .Select(file => $"{Path.GetFileName(file)} {(new FileInfo(file).Length == 0 ? "" : HashOf(file))}"));
    }

    public ValueTask DisposeAsync()
    {
        Bench.Dispose();
        return database?.DisposeAsync() ?? ValueTask.CompletedTask;
    }

    private static string FileFor(string sql) =>
        sql.Contains("exchange_snapshots") ? "snapshots.db" : sql.Contains("exchange_history") ? "history.db"
            : "journal.db";

    private static string HashOf(string file) => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file)));
}
