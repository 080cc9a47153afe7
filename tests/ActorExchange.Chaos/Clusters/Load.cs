using ActorExchange.Matching;
using ActorExchange.Persistence;
using ActorExchange.Protocol;

namespace ActorExchange.Chaos.Clusters;

/// <summary>
/// The clients that work on a cluster throughout a run, and the check of all that they sent and heard.
/// </summary>
internal sealed class Load(TestCluster cluster) : IDisposable
{
    private const int TraderCount = 4, FillerSymbols = 120;

    private readonly List<Trader> traders = [];
    private readonly List<string> problems = [];
    private Bank? bank;
    private FixDesk? desk;

    /// <summary>Each starts on a different node, so that every fault cuts some client's connection too.</summary>
    public async Task StartTradersAsync(int seed, Pace pace)
    {
        for (var number = 0; number < TraderCount; number++)
            traders.Add(await Trader.StartAsync(cluster.From(number), number, seed + number, pace));
    }

    public async Task StartBankAndFixAsync(int seed) =>
        (bank, desk) = (await Bank.StartAsync(cluster.From(1), seed, maxPause: 100), new FixDesk(cluster));

    public async Task FillAsync(int orders)
    {
        await using var filler = await cluster.From(0)(new() { Account = "filler" });
        for (var id = 0; id < orders; id++)
            await filler.PostAsync(new PlaceOrder((ulong)id, $"FILL{id % FillerSymbols}", Side.Buy, 1 + (id % 997), 1));
        await filler.FlushAsync();
    }

    /// <summary>Waits until every client has had new answers.</summary>
    public Task ProgressAsync() =>
        AllAsync([.. traders.Select(trader => trader.ProgressAsync()), bank?.ProgressAsync(), desk?.ProgressAsync()]);

    public async Task FinishAsync()
    {
        await ProgressAsync();
        await AllAsync([.. traders.Select(trader => trader.FinishAsync()), bank?.FinishAsync()]);
        problems.AddRange(desk is null ? [] : await desk.FinishAsync().WaitAsync(CrashTest.Patience));
    }

    public void Dispose() => desk?.Dispose();

    public async Task<(string Summary, List<string> Problems)> AuditAsync()
    {
        await using var store = await Store.OpenAsync(cluster.Data.ReadOnly);
        var audit = await Audit.OfAsync(store, traders);
        problems.AddRange(audit.Problems);
        if (await ExportAsync("state-hash") != await ExportAsync("state-hash", "--full"))
            problems.Add("the snapshots and the whole journals give different states");
        if (bank is null)
            return ($"{audit}", problems);
        string[] rows =
            ["--format=jsonl", "--key-file", cluster.Data.Write("bank.key", cluster.Credentials.KeyOf("bank"))];
        problems.AddRange(
            bank.Problems(await ExportAsync(["ledger", .. rows]), await ExportAsync(["balances", .. rows])));
        return ($"{audit}, {bank}, {desk}", problems);
    }

    private static Task AllAsync(Task?[] work) => Task.WhenAll(work.OfType<Task>()).WaitAsync(CrashTest.Patience);

    private Task<string> ExportAsync(params string[] options) =>
        cluster.Data.ExportAsync(cluster[0].Program, [.. options, "--cluster"]);
}
