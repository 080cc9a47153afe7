using System.Globalization;
using System.Text.Json.Nodes;
using ActorExchange.Client;
using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Chaos;

/// <summary>An operator that pays money in and out, with repeats, while two accounts trade with it.</summary>
internal sealed class Bank
{
    public const string Settings = """
        exchange.assets { USD.decimals = 2, GOLD.decimals = 3 }
        exchange.instruments.FUNDED { base = GOLD, quote = USD, maker-fee = -0.001, taker-fee = 0.003 }
        """;

    private static readonly string[] Holders = ["holder-0", "holder-1"];

    private readonly Dictionary<ulong, Report> answers = [];
    private readonly ExchangeClient[] clients;
    private readonly Task working;
    private volatile bool isFinishing;

    private Bank(ExchangeClient[] clients, int seed) =>
        (this.clients, working) = (clients, Task.Run(() => WorkAsync(clients, new Random(seed))));

    public static async Task<Bank> StartAsync(string address, int seed) => new(
        await Task.WhenAll(Holders.Append("bank").Select(
            account => ExchangeClient.ConnectAsync(address, new() { Account = account }))),
        seed);

    public async Task FinishAsync()
    {
        isFinishing = true;
        await working;
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
    }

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

    private async Task WorkAsync(ExchangeClient[] all, Random random)
    {
        var sent = new List<Command>();
        for (var id = 1UL; !isFinishing; id++)
        {
            var (holder, asset) = (Holders[random.Next(2)], random.Next(2) == 0 ? "USD" : "GOLD");
            var amount = random.Next(1, asset == "USD" ? 60 : 6);
            var isOut = random.Next(2) == 0;
            sent.Add(isOut ? new Withdraw(id, holder, asset, amount) : new Deposit(id, holder, asset, amount));
            var transfers = new[] { sent[^1], sent[random.Next(sent.Count)] }.Select(one => all[^1].SubmitAsync(one));
            var (trader, side) = (all[random.Next(2)], (Side)random.Next(2));
            await trader.PostAsync(new PlaceOrder(id, "FUNDED", side, random.Next(8, 13), random.Next(1, 4)));
            await trader.PostAsync(new CancelOrder(id - (ulong)random.Next(20)));
            foreach (var answer in (await Task.WhenAll(transfers)).Select(reports => reports.Single()))
            {
                if (!answers.TryAdd(answer.OrderId, answer) && answers[answer.OrderId].Reason != answer.Reason)
                    throw new IOException($"transfer {answer.OrderId} got another answer when it was repeated");
            }
            await Task.Delay(random.Next(5));
        }
    }
}
