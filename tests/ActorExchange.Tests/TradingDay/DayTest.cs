using System.Globalization;
using ActorExchange.Client;
using ActorExchange.Persistence;
using ActorExchange.Tests.Durability;
using Microsoft.Extensions.Time.Testing;

namespace ActorExchange.Tests.TradingDay;

/// <summary>A test whose exchanges follow a clock that it sets.</summary>
public abstract class DayTest : DurableTest
{
    internal const string Hours = """
        schedules.main {
          zone = UTC, holidays = [2030-01-09]
          opening-call = "09:00", open = "09:30", closing-call = "15:50", close = "16:00"
        }
        instruments { A.schedule = main, FREE { collar = 10, collar-seconds = 30 } }
        """;

    /// <summary>It starts early on a Monday.</summary>
    internal FakeTimeProvider Clock { get; } = new(At("01-07 08:00"));

    internal static DateTimeOffset At(string time) =>
        DateTimeOffset.Parse($"2030-{time}Z", CultureInfo.InvariantCulture);

    internal async Task<ExchangeClient> StartDayAsync(string settings = Hours) =>
        await LogInAsync(await StartAsync(Parts(settings) with { Clock = Clock }), "ann");

    internal Task<string[]> SendAtAsync(ExchangeClient client, string time, string commands)
    {
        Clock.SetUtcNow(At(time));
        return SendAsync(client, commands);
    }

    /// <summary>Starts a host at a time, lets an account work with it, and stops it.</summary>
    internal async Task VisitAsync(
        Site site, string time, Func<ExchangeClient, Task> work, bool snapshot, string settings = Hours)
    {
        Clock.SetUtcNow(At(time));
        await using var store = await Store.OpenAsync(site.Options());
        var journal = store.Journal();
        await using var exchange =
            await Actors.Exchange.StartAsync(Sys, Parts(settings) with { Journal = journal, Clock = Clock });
        await using (var client = await exchange.ConnectAsync(new() { Account = "ann" }))
            await work(client);
        if (snapshot)
            await journal.SaveSnapshotAsync(await exchange.CaptureAsync());
    }
}
