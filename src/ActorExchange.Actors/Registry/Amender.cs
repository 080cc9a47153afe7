using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

/// <summary>
/// Puts an operator's change into force. It is checked and journaled by now, so nothing here can fail.
/// </summary>
internal sealed class Amender(OpenOrders orders, Listings listings, FanOut fanOut)
{
    public Amendments Amendments { get; } = new();

    public void Apply(Amended amended, ResolvedBatch output)
    {
        Amendments.Add(amended.Amendment);
        switch (amended.Amendment)
        {
            case AccountAmendment account:
                Apply(account, amended.Account, output);
                break;
            case AssetAmendment(var asset, var maxTransfers, var maxHolders) when !amended.IsElsewhere:
                var funds = listings.Rules.Funds with { MaxTransfers = maxTransfers, MaxHolders = maxHolders };
                listings.Apply(listings.Rules.With(funds.With(asset)), output);
                fanOut.NeedsLedger = true;
                break;
            case InstrumentAmendment { HasLapsed: false } instrument:
                var symbol = Symbol.From(instrument.Name);
                var spec = instrument.Terms is { } terms && !amended.IsElsewhere ? InstrumentSpec.Of(terms) : null;
                listings.Apply(listings.Rules.With([(symbol, spec)]), output);
                fanOut.ToInstrument(StepKind.Relist, Step.NoCommand, output, symbol);
                break;
        }
    }

    /// <summary>Nothing, for an exchange that no operator has changed.</summary>
    public Memory<byte> Save()
    {
        var writer = new ByteWriter();
        if (Amendments.Version == 0 && listings.Rules.Closed is null)
            return writer.Written;
        writer.Byte(SnapshotParts.AmendmentsMark);
        Amendments.Save(writer);
        writer.Symbols(listings.Rules.Closed ?? []);
        return writer.Written;
    }

    private void Apply(AccountAmendment account, int? number, ResolvedBatch output)
    {
        var hasQuota = account.Limits.OpenOrders is not null;
        fanOut.NeedsLedger |= hasQuota;
        output.OrdersOfAmended = hasQuota && number is not null ? orders.CountOf(number.Value) : 0;
        if (account.IsSuspended && number is not null)
            fanOut.RemoveOrders(number.Value, Step.NoCommand, output, _ => true, Reason.Suspended);
    }
}
