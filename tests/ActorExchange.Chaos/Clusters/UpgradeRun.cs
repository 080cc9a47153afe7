namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// Tries a rolling upgrade from the first release, which each version must refuse, and then makes the documented one:
/// stop all, and start all. The clients keep their sessions throughout.
/// </summary>
internal static class UpgradeRun
{
    public const string Settings = $"{FixDesk.Settings}\nexchange.snapshot-every = 5000";

    public static async Task RunAsync(ClusterOptions options, TestCluster cluster, Load load)
    {
        Install(options.Release!, 0, 1, 2);
        await cluster.StartAsync(0);
        await cluster.StartAsync(1, 2);
        await load.StartTradersAsync(options.Seed, new Pace(36, 100) { IsForFirstRelease = true });
        await load.ProgressAsync();

        await cluster.StopAsync(2);
        Install(options.Program, 2);
        await ExpectRefusalAsync(2, "nodes of version 0.1.0");
        await load.ProgressAsync();

        await cluster.StopAsync(0, 1);
        Install(options.Program, 0, 1);
        await cluster.StartAsync(0, 1, 2);
        await load.ProgressAsync();

        Install(options.Release!, 3);
        await ExpectRefusalAsync(3, "is from a newer version");
        await load.FinishAsync();

        void Install(string program, params int[] nodes) =>
            Array.ForEach(nodes, node => cluster[node].Program = program);

        async Task ExpectRefusalAsync(int node, string cause)
        {
            cluster[node].Launch();
            if (await cluster[node].ExitAsync() != 1
                || !cluster[node].LastLine.Contains(cause, StringComparison.Ordinal))
                throw new IOException($"a node of the other version was not refused with '{cause}'");
        }
    }
}
