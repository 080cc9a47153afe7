using ActorExchange.Client;
using ActorExchange.Host.Playback.Survey;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Playing;

/// <summary>Sees to it that the host has an instrument that takes a recording's orders.</summary>
internal sealed class Listing(ExchangeClient client, Recording recording)
{
    private string Symbol => recording.Symbol;

    private Terms Terms => recording.Terms;

    private decimal Tick => Prices.ToDecimal(Terms.Tick);

    private decimal MinPrice => Prices.ToDecimal(Terms.MinPrice);

    private decimal MaxPrice => Prices.ToDecimal(Terms.MaxPrice);

    public static bool Takes(Instrument instrument, decimal price, long size) =>
        price % instrument.Tick == 0 && price >= instrument.MinPrice && price <= instrument.MaxPrice
        && size % instrument.Lot == 0 && size <= instrument.MaxQuantity;

    /// <summary>Lists it if need be, and removes the account's orders from it, such as an earlier run's.</summary>
    public async Task<Instrument> PrepareAsync()
    {
        var instrument = await FindAsync();
        if (instrument is null || Misfit(instrument) is not null)
            instrument = await ListAsync(instrument);
        if (Misfit(instrument) is { } misfit)
            throw Unfit(misfit);
        if (instrument is { IsHalted: true } or { Phase: not TradingPhase.Continuous })
        {
            throw new IOException(instrument.Phase == TradingPhase.Closed ? $"{Symbol} is outside its trading hours"
                : instrument.IsHalted ? $"{Symbol} is halted: end that with `exchange resume {Symbol}`"
                : $"{Symbol} is in a call: end that with `exchange uncross {Symbol}`");
        }
        await client.SubmitAsync(new CancelAllOrders(Symbol));
        if (instrument is { Base: { } sold, Quote: { } paid })
            await RequireFundsAsync(sold.Name, paid.Name);
        return instrument;
    }

    /// <summary>Whether the account is an operator's. Outside a call, asking to end one changes nothing.</summary>
    public async Task<bool> MayHaltAsync() =>
        (await client.SubmitAsync(new Uncross(Symbol)))[0].Reason != Reason.NotOperator;

    private async Task<Instrument?> FindAsync() =>
        (await client.GetInstrumentsAsync()).FirstOrDefault(instrument => instrument.Symbol == Symbol);

    // One that an early order has created with the default terms is not yet listed, and so can be.
    private async Task<Instrument> ListAsync(Instrument? unfit)
    {
        try
        {
            await client.Operator.ListInstrumentAsync(
                Symbol, new() { Tick = Tick, MinPrice = MinPrice < 0 ? MinPrice : null });
        }
        catch (ExchangeException refusal)
            when (unfit is not null && refusal.Error is ExchangeError.NotOperator or ExchangeError.ConflictingChange)
        {
            return unfit;
        }
        catch (ExchangeException refusal) when (refusal.Error == ExchangeError.NotOperator)
        {
            throw new ExchangeException(
                refusal.Error,
                $"{Symbol} is not listed, and '{client.Account}' is not an operator:"
                + $" ask one for `exchange instrument add {Symbol} --tick {Tick}"
                + (MinPrice < 0 ? $" --min-price {MinPrice}`" : "`"));
        }
        return await FindAsync() ?? throw new IOException($"{Symbol} was delisted at once");
    }

    private (string Cause, string Cure)? Misfit(Instrument it) =>
        Prices.ToDecimal(Terms.PriceStep) % it.Tick != 0 ? ($"its tick is {it.Tick}", $"--tick {Tick}")
        : Terms.SizeStep % it.Lot != 0 ? ($"its lot is {it.Lot}", "--lot 1")
        : MinPrice < it.MinPrice ? ($"its lowest price is {it.MinPrice}", $"--min-price {MinPrice}")
        : MaxPrice > it.MaxPrice ? ($"its highest price is {it.MaxPrice}", $"--max-price {MaxPrice}")
        : Terms.MaxSize > it.MaxQuantity ? ($"its largest order is {it.MaxQuantity}", $"--max-quantity {Terms.MaxSize}")
        : null;

    private InputException Unfit((string Cause, string Cure) misfit) => new(
        $"{Symbol} does not fit the recording, since {misfit.Cause}:"
        + $" an operator can run `exchange instrument change {Symbol} {misfit.Cure}`");

    // The whole need depends on fees and on other traders, so this only catches an account that has far too little.
    private async Task RequireFundsAsync(string sold, string paid)
    {
        var balances = await client.GetBalancesAsync();
        foreach (var (asset, least) in ((string, decimal)[])[(sold, Terms.MaxSize), (paid, Terms.MaxValue)])
        {
            var has = balances.Where(balance => balance.Asset == asset).Sum(one => one.Available + one.Credit);
            if (has < least)
            {
                throw new InputException(
                    $"orders for {Symbol} need funds, and '{client.Account}' has {has} {asset} where one recorded order"
                    + $" needs {least}: give it a deposit or a credit that covers the whole book");
            }
        }
    }
}
