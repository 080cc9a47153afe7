using ActorExchange.Actors;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Fix;

/// <summary>A test with several gateways in this process, which share an exchange and a real PostgreSQL.</summary>
public abstract class SharedFixTest : FixTest
{
    internal const string Sell = "55=A 54=2 40=2";

    internal ScratchDatabase Database { get; private set; } = null!;

    internal SharedTables Tables { get; private set; } = null!;

    internal Exchange Venue { get; private set; } = null!;

    internal async Task SetUpAsync(ExchangeParts? parts = null)
    {
        Database = Own(await ScratchDatabase.CreateAsync(OnAttribute.Server!));
        Tables = new SharedTables(Database.ConnectionString);
        Venue = await StartAsync(parts ?? Parts());
    }

    internal Task<Gateway> OpenNodeAsync(string fix = "", string? dataPath = null) =>
        OpenFixAsync(Venue, fix, dataPath, Tables.ConnectionString);

    internal async Task BuyAsync(string orders) => await SendAsync(await LogInAsync(Venue, "bob"), orders);
}
