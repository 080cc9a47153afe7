using ActorExchange.Protocol;

namespace ActorExchange.Tests.Fix;

public sealed class RandomRequestTests : FixTest
{
    private readonly Workbench bench = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Amid_fills_and_restarts_each_request_has_one_answer_and_no_order_fills_too_much(int seed)
    {
        var (random, exchange, fix) = (new Random(seed), await StartAsync(), Own(new Initiator()));
        var (bob, totals) = (await LogInAsync(exchange, "bob"), new Dictionary<string, int>());
        var buys = new List<Task<IReadOnlyList<Report>>>();
        for (var round = 0; round < 4; round++)
        {
            var gateway = await OpenFixAsync(exchange, dataPath: bench.PathOf("data"));
            await fix.LogOnAsync(gateway.Address);
            var first = totals.Count;
            while (totals.Count < first + 200)
                fix.Send([.. LifeOfAnOrder(random, totals)]);
            for (var i = 0; i < 20; i++)
            {
                buys.Add(bob.SubmitAsync(new PlaceOrder((ulong)buys.Count, "A", Matching.Side.Buy, null, 2)));
                await buys[^1].Soon();
            }
            await Wait.UntilAsync(() => fix.Received.Any(report => report[11] == $"{first + 50}"));
            await gateway.DisposeAsync();
            await fix.DisconnectAsync();
        }
        await fix.LogOnAsync((await OpenFixAsync(exchange, dataPath: bench.PathOf("data"))).Address);
        await Wait.UntilAsync(() => fix.Received.Count(report => report[150] != "F") >= totals.Count);
        fix.Send("35=H 11=unknown 55=A 54=2");
        await Wait.UntilAsync(() => fix.Received.Last()[150] == "I");

        var reports = fix.Received.SkipLast(1).ToList();
        var answers = reports.FindAll(report => report[150] != "F");
        Assert.Equal(totals.Keys.Order(), answers.Select(answer => answer[11]).Order());
        Assert.All(
            answers.Where(answer => answer[150] == "5"),
            answer => Assert.Equal(Math.Max(totals[answer[11]!], answer.Number(14)), answer.Number(38)));
        var last = reports.Where(report => report[150] is not null).GroupBy(report => report.Number(37))
            .Select(all => (Id: all.Key, Filled: all.Last().Number(14), Open: all.Last().Number(151))).ToList();
        var trades = (await Task.WhenAll(buys)).SelectMany(all => all).Where(buy => buy.Kind == ReportKind.Traded);
        Assert.Equal(trades.Sum(trade => trade.Quantity), last.Sum(order => order.Filled));
        Assert.Equal(
            last.Where(order => order.Open > 0).Select(order => (order.Id, order.Open)).Order(),
            (await (await LogInAsync(exchange, "CLIENT1")).GetOrdersAsync())
                .Select(order => ((decimal)order.Id, order.Open)).Order());
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (disposing)
            bench.Dispose();
    }

    /// <summary>An order, its replaces, of which some are off the tick, and mostly its cancel.</summary>
    private static IEnumerable<string> LifeOfAnOrder(Random random, Dictionary<string, int> totals)
    {
        var total = 20;
        yield return $"35=D 11={Name()} 55=A 54=2 40=2 44=100 38={total}";
        for (var left = random.Next(12); left > 0; left--)
        {
            total += random.Next(-1, 2) * 2;
            var price = random.Next(8) == 0 ? "99.5" : $"{random.Next(98, 101)}";
            yield return $"35=G 41={totals.Count - 1} 11={Name()} 44={price} 38={total}";
        }
        if (random.Next(4) > 0)
            yield return $"35=F 41={totals.Count - 1} 11={Name()} 55=A 54=2";

        string Name()
        {
            var name = $"{totals.Count}";
            totals[name] = total;
            return name;
        }
    }
}
