using System.Globalization;
using System.Text.Json.Nodes;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Chaos;

/// <summary>An operator that pays money in and out, with repeats, while two accounts trade with it.</summary>
internal sealed class Bank
{
    public const string Symbol = "FUNDED";

    public const string Settings = """
        exchange.assets { USD.decimals = 2, GOLD.decimals = 3 }
        exchange.instruments.FUNDED { base = GOLD, quote = USD, maker-fee = -0.001, taker-fee = 0.003 }
        """;

    public static readonly string[] Holders = ["holder-0", "holder-1"];

    private readonly Dictionary<ulong, Report> answers = [];
    private readonly RecordedClient[] clients;
    private readonly Task working;
    private volatile bool isFinishing;
    private volatile int turns;

    private Bank(RecordedClient[] clients, int seed, int maxPause) =>
        (this.clients, working) = (clients, Task.Run(() => WorkAsync(clients, new Random(seed), maxPause)));

    public IReadOnlyList<RecordedClient> Clients => clients;

    /// <summary>Completes when its clients' lists no longer change.</summary>
    public Task Ended => Task.WhenAll(clients.Select(client => client.Receiving).Append(working));

    public static Task<Bank> StartAsync(string address, int seed) =>
        StartAsync(options => ExchangeClient.ConnectAsync(address, options), seed);

    public static async Task<Bank> StartAsync(Connect connect, int seed, int maxPause = 5) => new(
        await Task.WhenAll(Holders.Append("bank").Select(
            async account => new RecordedClient(await connect(new() { Account = account })))),
        seed,
        maxPause);

    /// <summary>Waits for the answer to a transfer that has yet to be sent.</summary>
    public async Task ProgressAsync()
    {
        for (var goal = turns + 2; turns < goal;)
            await await Task.WhenAny([Task.Delay(10), working, .. clients.Select(client => client.Receiving)]);
    }

    public async Task FinishAsync()
    {
        isFinishing = true;
        await working;

        // The first answers say that all orders have run, so the second come behind each holder's last fill.
        for (var pass = 0; pass < 2; pass++)
            await Task.WhenAll(clients[..^1].Select(holder => holder.SubmitAsync(new CancelOrder(1).Pack())));
        await Task.WhenAll(clients.Select(client => client.LogOutAsync()));
    }

    /// <summary>The deposits less the withdrawals that were acknowledged.</summary>
    public decimal PaidIn(string asset) => answers.Values
        .Where(answer => answer.Reason == Reason.None && answer.Asset == asset)
        .Sum(answer => answer.Kind == ReportKind.Withdrawn ? -answer.Quantity : answer.Quantity);

    /// <summary>What is wrong with the two exports, as JSON Lines, given the answers that the bank got.</summary>
    public IEnumerable<string> Problems(string ledger, string balances)
    {
        var entries = Rows(ledger).Where(row => (string)row["account"]! != "outside world").ToList();
        var made = answers.Values.Where(answer => answer.Reason == Reason.None).Select(answer =>
            $"{answer.OrderId} {answer.Holder} {answer.Asset} {(answer.Kind == ReportKind.Withdrawn ? "-" : "")}"
            + $"{answer.Quantity}");
        var listed = entries.Where(row => row["ref"] is not null)
            .Select(row => $"{row["ref"]} {row["account"]} {row["asset"]} {row["amount"]}");
        if (!made.Order().SequenceEqual(listed.Order()))
            yield return "the ledger does not have each acknowledged transfer once, and no other";
        if (!entries.Exists(row => (string)row["kind"]! == "rebate"))
            yield return "no funded trade was made";
        if (!Totals(entries, "amount").SequenceEqual(Totals(Rows(balances), "total")))
            yield return "the ledger's entries do not add up to the balances";
    }

    public override string ToString() => $"{answers.Values.Count(answer => answer.Reason == Reason.None)} transfers";

    private static IEnumerable<JsonNode> Rows(string lines) =>
        lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!);

    private static IEnumerable<(string, decimal)> Totals(IEnumerable<JsonNode> rows, string column) =>
        from row in rows
        group decimal.Parse((string)row[column]!, CultureInfo.InvariantCulture) by $"{row["account"]} {row["asset"]}"
        into balance
        where balance.Sum() != 0
        orderby balance.Key
        select (balance.Key, balance.Sum());

    private async Task WorkAsync(RecordedClient[] all, Random random, int maxPause)
    {
        var sent = new List<Command>();
        for (var id = 1UL; !isFinishing; id++, turns++)
        {
            var (holder, asset) = (Holders[random.Next(2)], random.Next(2) == 0 ? "USD" : "GOLD");
            var amount = random.Next(1, asset == "USD" ? 60 : 6);
            var isOut = random.Next(2) == 0;
            sent.Add(isOut ? new Withdraw(id, holder, asset, amount) : new Deposit(id, holder, asset, amount));
            var transfers = new[] { sent[^1], sent[random.Next(sent.Count)] }
                .Select(one => all[^1].SubmitAsync(one.Pack()));
            var (trader, side) = (all[random.Next(2)], (Side)random.Next(2));
            _ = trader.SubmitAsync(new PlaceOrder(id, Symbol, side, random.Next(8, 13), random.Next(1, 4)).Pack());
            _ = trader.SubmitAsync(new CancelOrder(id - (ulong)random.Next(20)).Pack());
            _ = trader.SubmitAsync(
                new ModifyOrder(id - (ulong)random.Next(20), random.Next(8, 13), random.Next(1, 6)).Pack());
            foreach (var answer in (await Task.WhenAll(transfers)).Select(reports => reports.Single()))
            {
                if (!answers.TryAdd(answer.OrderId, answer) && answers[answer.OrderId].Reason != answer.Reason)
                    throw new IOException($"transfer {answer.OrderId} got another answer when it was repeated");
            }
            await Task.Delay(random.Next(maxPause));
        }
    }
}
