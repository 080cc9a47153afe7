using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Tests;

public class RandomHistoryTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Right_histories_pass_however_their_lines_are_printed(int linesPerTick)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (script, random, exchange) = (Generated(seed), new Random(seed), new ListExchange());
            string[] lines = [.. exchange.Answer(script, random).Select((line, at) => $"{line} {at / linesPerTick}")];
            random.Shuffle(lines);

            var verdict = Checker.Check(script, Given.Output(lines), new());

            Assert.True(verdict.Violation is null, $"seed {seed}: {verdict.Violation}");
            Assert.Equal(exchange.Resting, verdict.RestingOrders);
        }
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(false, false)]
    [InlineData(true, true)]
    [InlineData(true, false)]
    public void Right_histories_pass_when_clients_cancel_the_same_ids(bool anyClientMayCancel, bool cancelsInOrder)
    {
        var options = new CheckOptions { AnyClientMayCancel = anyClientMayCancel, CancelsInOrder = cancelsInOrder };
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var script = Given.CommandFiles([.. Enumerable.Range(0, 4).Select(client => RivalFile(client, random))]);
            var lines = new ListExchange(anyClientMayCancel).Answer(script, random);

            var violation = Checker.Check(script, Timed(lines), options).Violation;

            Assert.True(violation is null, $"seed {seed}: {violation}");
        }
    }

    [Fact]
    public void A_history_fails_when_any_line_is_lost_doubled_or_changed()
    {
        var script = Generated(seed: 1);
        var right = new ListExchange().Answer(script, new Random(1));
        foreach (var (at, line) in right.Index())
        {
            string[][] faults = [[], [line, line], .. Changes(line).Select(changed => new[] { changed })];
            foreach (var fault in faults)
            {
                var verdict = Checker.Check(script, Timed([.. right[..at], .. fault, .. right[(at + 1)..]]), new());
                Assert.True(verdict.Violation is not null, $"'{line}' became '{string.Join(';', fault)}' unnoticed");
            }
        }
    }

    [Fact]
    public void A_wrong_history_with_one_time_on_every_line_fails_without_an_endless_search()
    {
        var script = Generated(seed: 2);
        var lines = new ListExchange().Answer(script, new Random(2)).Append("B 9999 A 1 1").Select(line => $"{line} 0");

        Assert.Equal(Rule.KnownCommand, Checker.Check(script, Given.Output(lines), new()).Violation?.Rule);
    }

    private static Script Generated(int seed) =>
        Given.Script(Given.Generated(new() { Seed = (ulong)seed, Clients = 5, Orders = 120, Symbols = 2 }));

    // Half of the commands cancel a recent id of any client.
    private static string RivalFile(int client, Random random) => string.Join(';', Enumerable.Range(2, 80).Select(at =>
        random.Next(2) == 0
            ? $"C {(at - random.Next(3)) * 4 + random.Next(4)}"
            : $"{"BS"[random.Next(2)]} {at * 4 + client} A {random.Next(8, 12)} {random.Next(1, 5)}"));

    private static OutputLine[] Timed(List<string> lines) => Given.Output(lines.Select((line, at) => $"{line} {at}"));

    private static IEnumerable<string> Changes(string line)
    {
        var fields = line.Split(' ');
        return Enumerable.Range(1, fields.Length - 1).Select(at =>
        {
            var changed = uint.TryParse(fields[at], out var number) ? $"{number + 1}" : fields[at] == "A" ? "R" : "A";
            return string.Join(' ', [.. fields[..at], changed, .. fields[(at + 1)..]]);
        });
    }
}
