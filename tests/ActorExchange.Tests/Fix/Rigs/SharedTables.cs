using ActorExchange.Persistence.Databases;
using Npgsql;

namespace ActorExchange.Tests.Fix;

/// <summary>A test's own way into the database that holds a cluster's FIX sessions.</summary>
internal sealed class SharedTables(string connectionString)
{
    public string ConnectionString => connectionString;

    private string Database => new NpgsqlConnectionStringBuilder(connectionString).Database!;

    private string Backends =>
        $"FROM pg_stat_activity WHERE datname = '{Database}' AND application_name = 'actor-exchange'";

    public async Task<object?> SqlAsync(string sql)
    {
        await using var connection = await OpenAsync();
        return await connection.RunAsync(sql);
    }

    /// <summary>How often CLIENT1 has been taken.</summary>
    public async Task<long> EpochAsync() =>
        (long?)await SqlAsync("SELECT epoch FROM exchange_fix_sessions WHERE comp_id = 'CLIENT1'") ?? 0;

    public async Task<long> ConnectionsAsync(string condition = "TRUE") =>
        (long)(await SqlAsync($"SELECT count(*) {Backends} AND {condition}"))!;

    public async Task<NpgsqlConnection> OpenAsync()
    {
        var connection = new NpgsqlConnection($"{connectionString};Pooling=false");
        await connection.OpenAsync();
        return connection;
    }

    /// <summary>Has the database run something inside each write to a table, until it is mended.</summary>
    public Task SabotageAsync(string table, string statement) => SqlAsync($"""
        CREATE FUNCTION sabotage() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {statement}; RETURN NEW; END $$;
        CREATE TRIGGER sabotage AFTER INSERT ON exchange_fix_{table} FOR EACH ROW EXECUTE FUNCTION sabotage()
        """);

    public Task MendAsync() => SqlAsync("DROP FUNCTION sabotage CASCADE");
}
