using ActorExchange.Client;

namespace ActorExchange.Tests.TradingDay;

public sealed class PhaseRestartTests : DayTest
{
    private static readonly (string Time, string Commands)[] TwoDays =
    [
        ("01-07 08:00", "B 1 A 10 1;S 2 FREE 100 1;B 3 FREE 100 1;S 4 FREE 120 5;B 5 FREE 120 2"),
        ("01-07 08:00:20", "B 6 FREE MKT 1"),
        ("01-07 09:10", "B 7 A MKT 2;S 8 A 10 9 hidden;S 9 A 10 6 show=2;B 10 A 11 3 day;S 11 A MKT 1 trail=2"),
        ("01-07 09:20", "S 12 A 14 1;B 13 A 5 9 day;B 14 A 9 1 stop=50 day;B 15 A 12 1"),
        ("01-07 10:00", "B 16 A 14 20 ioc min=10;AUCTION A;B 17 A 13 1"),
        ("01-07 10:10", "S 18 A 13 1"),
        ("01-07 10:20", "UNCROSS A;S 19 A 12 1;B 20 A 12 1"),
        ("01-07 15:55", "S 21 A MKT 3;B 22 A 4 1"),
        ("01-07 17:00", "B 23 A 9 1"),
        ("01-08 09:45", "S 24 A 4 1"),
    ];

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_restart_in_every_phase_gives_the_reports_of_a_host_that_never_stopped(bool snapshot)
    {
        var (site, steady) = (await SiteAsync(), await StartDayAsync());
        string[] restarted = [];
        foreach (var (time, commands) in TwoDays)
        {
            await VisitAsync(site, time, async ann => restarted = await HistoryAfterAsync(ann, commands), snapshot);

            Assert.Equal(await HistoryAfterAsync(steady, commands), restarted);
            Assert.Equal(await RecoverAsync(site, isFull: true), await RecoverAsync(site, isFull: false));
        }

        string[] landmarks = ["E 4 6 1 120 1", "E 9 7 1 10 2", "T 11", "K 14 1 expired", "R 23 closed", "E 22 24"];
        Assert.All(
            landmarks, line => Assert.Contains(restarted, said => said.StartsWith(line, StringComparison.Ordinal)));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_host_that_was_down_across_a_close_makes_each_change_at_its_own_time(bool snapshot)
    {
        var site = await SiteAsync();
        var orders = "B 1 A 10 5 day;S 2 A 10 2;B 3 A 1 1 until=2030-01-07T12:00;B 4 A 1 1 until=2030-01-08T01:00";
        await VisitAsync(site, "01-07 09:10", ann => SendAsync(ann, orders), snapshot);

        await VisitAsync(site, "01-10 11:00", CheckAsync, snapshot);

        static async Task CheckAsync(ExchangeClient ann)
        {
            await SendAsync(ann, "S 5 A 10 1");
            var reports = await ann.GetReportsAsync(after: 4);
            Assert.Equal(
                ["E 2 1 1 10 2", "K 3 1 expired", "K 1 3 expired", "K 4 1 expired", "S 5 A 10 1"], Lines(reports));
            Assert.Equal((At("01-07 09:30"), At("01-07 16:00")), (reports[0].Time, reports[2].Time));
        }
    }

    [Fact]
    public async Task An_instrument_whose_schedule_was_taken_out_of_the_settings_opens()
    {
        var site = await SiteAsync();
        await VisitAsync(site, "01-07 09:10", ann => SendAsync(ann, "B 1 A 10 5;S 2 A 10 2"), snapshot: true);

        await VisitAsync(site, "01-07 09:11", CheckAsync, snapshot: false, settings: "");

        static async Task CheckAsync(ExchangeClient ann)
        {
            await SendAsync(ann, "S 3 A 10 1");
            Assert.Equal(["E 2 1 1 10 2", "E 1 3 1 10 1"], Lines(await ann.GetReportsAsync(after: 2)));
        }
    }

    // The fixture has all of TwoDays, with a snapshot in the first opening call. It is never made again.
    [Theory, InlineData(false), InlineData(true)]
    public async Task Stored_days_in_format_1_replay_to_the_same_reports(bool withSnapshot)
    {
        var fixture = Path.Combine(Workbench.Root, "tests/ActorExchange.Tests/Durability/Fixtures/format-1-days");
        var site = await SiteAsync();
        Directory.CreateDirectory(site.Data);
        foreach (var file in Directory.GetFiles(fixture, withSnapshot ? "*.db" : "journal.db"))
            File.Copy(file, site.FileOf(Path.GetFileName(file)));
        string[] history = [];

        await VisitAsync(site, "01-08 10:00", async ann => history = await HistoryAfterAsync(ann, "C 22"), false, "");

        Assert.Equal(await File.ReadAllLinesAsync(Path.Combine(fixture, "ann.txt")), history);
    }

    private static async Task<string[]> HistoryAfterAsync(ExchangeClient client, string commands)
    {
        await SendAsync(client, commands);
        var reports = await client.GetReportsAsync(after: 0);
        return [.. Lines(reports).Zip(reports, (line, report) => $"{line} {report.Time:O}")];
    }
}
