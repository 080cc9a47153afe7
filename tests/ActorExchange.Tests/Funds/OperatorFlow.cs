using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Funds;

/// <summary>Seeded changes of limits, fees and listings, which it also makes in the naive venue.</summary>
internal sealed class OperatorFlow(Random random, NaiveVenue venue, TradingRules settings)
{
    private long version;

    public IEnumerable<Amended> Next()
    {
        var (number, listed) = (random.Next(1, 4), NaiveVenue.Instruments[random.Next(3)]);
        if (random.Next(3) > 0)
        {
            var limits = new AccountLimits { OpenOrders = random.Next(4) == 0 ? null : random.Next(1, 5) };
            var account = new AccountAmendment(NaiveVenue.Accounts[number - 1]) { Limits = limits };
            venue.MostOrders[number] = limits.OpenOrders;
            if (random.Next(4) == 0)
            {
                venue.Suspend(number);
                yield return Numbered(account with { IsSuspended = true }) with { Account = number };
            }
            yield return Numbered(account) with { Account = number };
            yield break;
        }

        var symbol = Symbol.From(listed.Symbol);
        var terms = settings.For(symbol).Describe(symbol);
        if (random.Next(2) == 0)
        {
            venue.Delist(listed);
            yield return Numbered(new InstrumentAmendment(listed.Symbol, Terms: null, terms));
        }
        var changed = terms with { MakerFee = random.Next(-2, 3) * 0.01m, TakerFee = random.Next(2, 5) * 0.01m };
        venue.SetFees(listed.Symbol, changed.MakerFee, changed.TakerFee);
        yield return Numbered(new InstrumentAmendment(listed.Symbol, changed, terms));
    }

    private Amended Numbered(Amendment amendment) => new(amendment with { Version = ++version });
}
