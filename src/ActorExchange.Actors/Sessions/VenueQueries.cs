using System.Globalization;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>Answers what is asked about the venue itself, and hands changes to the operator's desk.</summary>
internal sealed class VenueQueries(
    Venue venue, SessionTable table, Restrictions restrictions, OperatorDesk desk, HistoryQueries? history,
    Gauges gauges, TimeProvider clock)
{
    private readonly DateTimeOffset started = clock.GetUtcNow();
    private (long Version, int Count) accounts = (-1, 0);

    public void Answer(Feed feed)
    {
        switch (feed.Kind)
        {
            case QueryKind.GetAccounts when !restrictions.IsOperator(feed.Link.Session):
                feed.Refuse(ExchangeError.NotOperator, "only an operator's account may list the accounts");
                break;
            case QueryKind.GetAccounts:
                feed.Answer(AccountNames().Order(StringComparer.Ordinal).Select(StatusOf), AccountCodec.Write);
                break;
            case QueryKind.GetAssets:
                feed.Answer(venue.Rules.Funds.ByName, AssetCodec.Write);
                break;
            case QueryKind.GetStatus:
                feed.Answer(Status(), (row, fact) => row.Text(
                    string.Create(CultureInfo.InvariantCulture, $"{fact.Name,-20}{fact.Value}\n")));
                break;
            case QueryKind.GetVersion:
                feed.Answer([desk.Version], (row, version) => row.Signed(version));
                break;
            default:
                desk.Add(feed);
                break;
        }
    }

    // A sandbox has whatever names have been used.
    private IEnumerable<string> AccountNames()
    {
        var amended = venue.Amendments.All<AccountAmendment>().Select(account => account.Name);
        return venue.Accounts.IsSandbox
            ? table.AccountNames.Union(amended)
            : venue.Accounts.Configured.Union(amended.Where(name => venue.Accounts.FindByName(name) is not null));
    }

    // Anyone may ask for the status, so it must not walk every account each time.
    private int AccountCount() => accounts.Version == venue.Amendments.Version
        ? accounts.Count
        : (accounts = (venue.Amendments.Version, AccountNames().Count())).Count;

    private AccountStatus StatusOf(string name)
    {
        var (identity, amended) = (venue.Accounts.FindByName(name), venue.Amendments.Account(name));
        return new AccountStatus
        {
            Name = name,
            IsOperator = identity?.Role != Role.Trader,
            HasKey = identity?.KeyHash.Length > 0,
            IsSuspended = amended?.IsSuspended == true,
            Limits = amended?.Limits ?? AccountLimits.None,
        };
    }

    private (string Name, object Value)[] Status() =>
    [
        ("started", started.UtcDateTime.ToString("u", CultureInfo.InvariantCulture)),
        ("journal entries", gauges.JournalEntries is { } entries ? entries : "none: it runs in memory"),
        ("history", gauges.JournalEntries is null ? "in memory" : history!.State),
        ("accounts", venue.Accounts.IsSandbox ? "any: it is a sandbox" : AccountCount()),
        ("connected sessions", gauges.ConnectedSessions),
        ("assets", venue.Rules.Funds.Assets.Count),
        ("listed instruments", venue.Rules.Listed.Count()),
        ("open orders", gauges.OpenOrders),
        ("commands in flight", gauges.CommandsInFlight),
    ];
}
