using ActorExchange.Actors.Access;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Actors.Operating;

/// <summary>Checks an operator's change against the venue, and works out the amendment. It changes nothing.</summary>
internal sealed class Changes(Venue venue, bool isCluster)
{
    private readonly AccountChanges accounts = new(venue);
    private readonly MarketChanges market = new(venue, isCluster);

    public static ExchangeException Conflict(string cause) => new(ExchangeError.ConflictingChange, cause);

    /// <summary>Null if things are already as the change would leave them.</summary>
    /// <param name="change">What is asked.</param>
    /// <param name="asker">The operator's account.</param>
    /// <exception cref="ExchangeException">The change is refused.</exception>
    public Amendment? Plan(Change change, string asker)
    {
        change.EnsureSmall();
        try
        {
            var block = SettingsReader.Of(change.Values, LineReader.Quote(change.Name));
            return !Enum.IsDefined(change.Kind) ? throw block.Bad("this kind of change is from a newer version")
                : change.Kind < ChangeKind.AddAsset ? accounts.Plan(change, block, asker)
                : market.Plan(change, block);
        }
        catch (SettingsException error)
        {
            throw new ExchangeException(ExchangeError.InvalidChange, error.Message);
        }
    }

    /// <summary>Ends what the settings have overruled, so that undoing their edit brings back no old key.</summary>
    public IEnumerable<Amendment> Lapses() => [.. accounts.Lapses(), .. market.Lapses()];
}
