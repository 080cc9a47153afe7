namespace ActorExchange.Chaos.Clusters;

/// <summary>What <c>scripts/cluster-test</c> was given.</summary>
/// <param name="Program">The exchange program.</param>
/// <param name="Postgres">The server's connection string.</param>
/// <param name="PostgresFolder">As <c>scripts/with-postgres</c> describes it.</param>
/// <param name="Seed">Seeds the commands.</param>
internal sealed record ClusterOptions(string Program, string Postgres, string PostgresFolder, int Seed)
{
    /// <summary>The program of the first release. Without it, no upgrade is tested.</summary>
    public string? Release { get; init; }

    /// <summary>How many more orders rest in the books throughout.</summary>
    public int OpenOrders { get; init; }

    public bool IsShort { get; init; }

    public bool IsVerbose { get; init; }

    /// <summary>Through its Unix socket, which every network namespace can reach.</summary>
    public string Server => new Npgsql.NpgsqlConnectionStringBuilder(Postgres) { Host = PostgresFolder }.ToString();

    public void ControlPostgres(params string[] command) =>
        Network.Run(Path.Combine(PostgresFolder, "control"), command);
}
