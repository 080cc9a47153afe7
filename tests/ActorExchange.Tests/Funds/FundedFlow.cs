using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Funds;

/// <summary>Seeded commands of every kind, among accounts that never have quite enough.</summary>
internal sealed class FundedFlow(Random random, NaiveVenue venue)
{
    private ulong lastId;

    public PackedCommand Next(long now)
    {
        var account = random.Next(12) == 0 ? 4 : random.Next(1, 4);
        var own = venue.OpenOrders.Where(key => key.Account == account).Select(key => key.Id).Append(lastId).ToArray();
        Command command = random.Next(-8, 100) switch
        {
            < -4 => MoveStop(account),
            < -3 => new StartAuction(Any(NaiveVenue.Instruments).Symbol),
            < 0 => new Uncross(Any(NaiveVenue.Instruments).Symbol),
            < 52 => Order(now),
            < 64 => new CancelOrder(Any(own)),
            < 80 => new ModifyOrder(Any(own), random.Next(3, 8), random.Next(0, 7)),
            < 82 => new CancelAllOrders(Any(null, "GU", "OU")),
            < 90 => new Deposit(Ref(), Any(NaiveVenue.Accounts), Asset(), Any(3m, 10, 20, 0.5m, 0.001m)),
            < 97 => new Withdraw(Ref(), Any(NaiveVenue.Accounts), Asset(), Any(1m, 5, 10, 20, 0)),
            _ => new SetCredit(Any(NaiveVenue.Accounts), Asset(), Any(0m, 0, 4, 15, -1)),
        };
        return command.Pack() with { Account = account, Origin = (uint)account };
    }

    private ModifyStop MoveStop(int account)
    {
        var stops = venue.WaitingStops.Where(stop => stop.Key.Account == account).ToArray();
        var stop = stops.Length == 0 ? default : Any(stops);
        return new(stop.Key.Id, stop.Price is null ? null : random.Next(3, 8), random.Next(1, 7), random.Next(3, 8));
    }

    private ulong Ref() => (ulong)(random.Next(5) == 0 ? random.Next(3) : random.Next());

    private string Asset() => Any("USD", "USD", "USD", "GOLD", "GOLD", "OIL", "OIL", "EUR");

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool OneIn(int many) => random.Next(many) == 0;

    private PlaceOrder Order(long now)
    {
        var (listed, side, isMarket) = (Any(NaiveVenue.Instruments), Any(Side.Buy, Side.Sell), OneIn(5));
        var price = random.Next(3, 8) + (listed.Tick * random.Next(2));
        return new PlaceOrder(++lastId, listed.Symbol, side, isMarket ? null : price, random.Next(1, 6) + listed.Lot)
        {
            TimeInForce = OneIn(6) ? Any(TimeInForce.ImmediateOrCancel, TimeInForce.FillOrKill) : default,
            PostOnly = OneIn(10),
            Show = OneIn(8) ? 1 : null,
            Stop = OneIn(6) ? random.Next(3, 8) : null,
            Trail = OneIn(14) ? random.Next(1, 3) : null,
            Hidden = OneIn(12),
            Minimum = OneIn(isMarket ? 5 : 30) ? 2 : null,
            Spend = OneIn(isMarket && side == Side.Buy ? 2 : 50) ? Any(0.1m, 4, 9.5m, 17, 30) : null,
            SelfTradePrevention = OneIn(4) ? (SelfTradePrevention)random.Next(1, 4) : default,

            // No two are equal, so their order is plain.
            Until = OneIn(6) ? new DateTimeOffset(now + (random.Next(-1, 5) * 100_000) + (long)lastId, default) : null,
        };
    }
}
