using ActorExchange.Actors.Access;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Settings;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;
using Akka.Event;

namespace ActorExchange.Actors.Sessions;

/// <summary>A session's life: logging in, falling silent, and closing.</summary>
internal sealed class Logins(
    Venue venue, SessionTable table, FeedHub feeds, Intake intake, ReportSupply reports, Gauges gauges,
    ILoggingAdapter log)
{
    private readonly ExchangeSettings settings = venue.Settings;

    // Logins whose new session is on its way through the journal.
    private readonly Dictionary<long, Arrival> opening = [];

    /// <summary>Null unless the login is refused.</summary>
    public Goodbye? LogIn(Packet packet, Login login, IActorRef client)
    {
        try
        {
            var arrival = new Arrival(client, packet.Link, venue.Accounts.Authenticate(login), login.ReportsAfter);
            var session = table.FindById(packet.Session);
            var owner = session?.Account.Name ?? opening.GetValueOrDefault(packet.Session)?.Identity.Account;
            if (owner is not null && owner != login.Account)
                throw new ExchangeException(ExchangeError.LoginRefused, "login refused: not this account's session");
            if (session is { IsClosing: true })
                return Goodbye.Closing;
            if (session is null && login.IsResuming)
            {
                throw new ExchangeException(
                    ExchangeError.SessionLost,
                    "the host no longer knows this session: it expired, or the host lost its state");
            }

            if (session is null)
                Open(packet.Session, login, arrival);
            else if (packet.Link > (session.Link?.Number ?? 0))
                Attach(session, arrival);
            return null;
        }
        catch (ExchangeException refusal)
        {
            log.Warning("{0}", refusal.Message);
            return new Goodbye(refusal.Error, refusal.Message);
        }
    }

    private void Open(long id, Login login, Arrival arrival)
    {
        if (!opening.ContainsKey(id))
        {
            if (!table.HasAccount(login.Account) && table.AccountCount + opening.Count >= settings.MaxAccounts)
                throw LimitReached(settings.MaxAccounts, "accounts");
            if (table.Sessions.Count + opening.Count >= settings.MaxSessions && !CloseLongestAway())
                throw LimitReached(settings.MaxSessions, "sessions");
            intake.Add(new SessionOpened(id, login.Account, login.CancelOnDisconnect));
            if (!table.HasAccount(login.Account))
                settings.OpeningBalances.DepositsFor(login.Account).ForEach(intake.Add);
        }
        opening[id] = arrival;
    }

    private static ExchangeException LimitReached(int limit, string what) =>
        new(ExchangeError.LimitReached, $"the exchange is at its limit of {limit} {what} (exchange.limits.{what})");

    private bool CloseLongestAway()
    {
        var away = table.Sessions
            .Where(session => !session.IsClosing && session.SilentSeconds > settings.SessionTimeout.TotalSeconds)
            .MaxBy(session => session.SilentSeconds);
        if (away is not null)
            Close(away);
        return away is not null;
    }

    public void OnOpened(SessionOpened opened)
    {
        var session = table.Open(opened);
        if (opening.Remove(session.Id, out var arrival))
            Attach(session, arrival);
    }

    private void Attach(Session session, Arrival arrival)
    {
        var hasWaited = session.Link is { IsWelcomed: false };
        Detach(session);
        var last = session.Account.Log.Last;
        var after = arrival.ReportsAfter < 0 ? last : arrival.ReportsAfter;
        var link = session.Link = new Link(session, arrival.Link, arrival.Client, Math.Min(after, last));
        (session.Identity, session.SilentSeconds) = (arrival.Identity, 0);
        session.Account.Readers.Add(link);
        gauges.ConnectedSessions++;

        if (!venue.Accounts.IsCurrent(arrival.Identity))
            Dismiss(session, ExchangeError.LoginRefused, AccountDirectory.KeyGone);
        else if (after > last)
            Dismiss(session, ExchangeError.SessionLost, $"the account has only {last} reports, not {after}");
        else
            reports.Begin(link, hasWaited);
    }

    /// <summary>Ends the sessions whose key is gone, and what a suspended operator was watching.</summary>
    public void OnAmended(AccountAmendment account)
    {
        foreach (var link in table.FindAccount(account.Name)?.Readers.ToArray() ?? [])
        {
            if (!venue.Accounts.IsCurrent(link.Session.Identity!))
                Dismiss(link.Session, ExchangeError.LoginRefused, AccountDirectory.KeyGone);
            else if (account.IsSuspended)
                Array.ForEach([.. link.Feeds.Values.Where(IsForOthers)], feeds.Lapse);
        }

        bool IsForOthers(Feed feed) => (feed.Holder ?? account.Name) != account.Name;
    }

    public void Detach(Session session)
    {
        if (session.Link is not { } link)
            return;
        foreach (var feed in link.Feeds.Values.ToArray())
            feeds.Close(feed);
        session.Account.Readers.Remove(link);
        reports.Trim(session.Account);
        session.Link = null;
        gauges.ConnectedSessions--;
    }

    public void Dismiss(Session session, ExchangeError error, string cause)
    {
        log.Warning("Closing a session of {0}: {1}", session.Account.Name, cause);
        session.Link?.Send(new Goodbye(error, cause));
        Detach(session);
        Close(session);
    }

    /// <summary>Queued behind the session's commands, so that all that it sent still runs.</summary>
    public void Close(Session session)
    {
        if (session.IsClosing)
            return;
        session.IsClosing = true;
        CancelIfAsked(session);
        intake.Add(session, CommandKind.CloseSession);
    }

    public void OnClosed(Session session)
    {
        session.Link?.TrySendReports();
        session.Link?.Send(new Goodbye(ExchangeError.Closed, "the session is closed"));
        Detach(session);
        table.Close(session);
    }

    private void CancelIfAsked(Session session)
    {
        if (session.CancelOnDisconnect)
            intake.Add(session, CommandKind.Disconnect);
    }

    /// <summary>Called once a second.</summary>
    public void Sweep()
    {
        foreach (var session in table.Sessions)
        {
            if (++session.SilentSeconds == (int)settings.SessionTimeout.TotalSeconds + 1 && !session.IsClosing)
            {
                Detach(session);
                CancelIfAsked(session);
            }
            if (session.Link is null
                && session.SilentSeconds > (settings.SessionTimeout + settings.SessionExpiry).TotalSeconds)
                Close(session);
        }
    }

    private sealed record Arrival(IActorRef Client, int Link, Identity Identity, long ReportsAfter);
}
