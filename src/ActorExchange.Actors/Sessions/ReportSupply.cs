using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>Gives each link its account's reports: the latest from memory, and older ones from the history.</summary>
/// <param name="limits">How much is kept, and how far back a client may go.</param>
/// <param name="history">Null in an exchange that only replays, and so has no links.</param>
/// <param name="dismiss">Ends a session, with the cause.</param>
internal sealed class ReportSupply(
    ReportLimits limits, HistoryQueries? history, Action<Session, ExchangeException> dismiss)
{
    public ReportLimits Limits => limits;

    /// <summary>For a new link. Its welcome waits for the history, so that a refusal can come instead.</summary>
    /// <param name="link">The link.</param>
    /// <param name="hasWaited">Whether its client has given up waiting so and logged in again, as it soon does.</param>
    public void Begin(Link link, bool hasWaited)
    {
        if (TooOld(link.Session.Account.Log, link.Sent, limits.CatchUp) is { } refusal)
        {
            dismiss(link.Session, refusal);
            return;
        }
        if (hasWaited)
            link.WelcomeOnce();
        Send(link);
    }

    public void Send(Link link)
    {
        if (link.TrySendReports() || link.IsFetching)
            return;
        if (TooOld(link.Session.Account.Log, link.Sent, limits.Lag) is { } refusal)
        {
            dismiss(link.Session, refusal);
        }
        else if (link.HasRoom)
        {
            link.IsFetching = true;
            history!.FetchReports(link, packets => OnFetched(link, packets), error => OnRefused(link, error));
        }
    }

    /// <summary>Sends an account's new reports, and lets go of those that memory need not keep.</summary>
    public void SendNews(Account account)
    {
        foreach (var link in account.Readers)
            link.TrySendReports();
        Trim(account);
        for (var i = account.Readers.Count - 1; i >= 0; i--)
        {
            if (account.Readers[i].Sent < account.Log.KeptAfter)
                Send(account.Readers[i]);
        }
    }

    public void Trim(Account account)
    {
        var unwanted = account.Log.Last;
        foreach (var link in account.Readers)
            unwanted = Math.Min(unwanted, link.Acknowledged);
        unwanted = Math.Max(unwanted, account.Log.Last - ReportLimits.InFlight);
        account.Log.ForgetUpTo(Math.Min(unwanted, account.Log.Last - limits.InMemory));
    }

    /// <summary>Answers the query for the next reports after a sequence.</summary>
    public void Answer(Feed feed, long after)
    {
        var account = feed.Link.Session.Account;
        if (TooOld(account.Log, after, limits.CatchUp) is { } refusal)
            feed.Refuse(refusal.Error, refusal.Message);
        else if (after < account.Log.KeptAfter)
            history!.AnswerReports(feed, after);
        else
            Answer(feed, after = Math.Min(after, account.Log.Last), account.Log.After(after));
    }

    public static void Answer(Feed feed, long after, IEnumerable<Reports> packets)
    {
        var page = new ByteWriter();
        page.Signed(after + 1);
        foreach (var packet in packets.TakeWhile(_ => page.Length < SessionLimits.PacketBytes))
            page.Raw(packet.Bytes.Span);
        feed.AddRows(PageKind.LastRows, page.Written);
    }

    private static ExchangeException? TooOld(ReportLog log, long after, long? most) =>
        Math.Min(log.KeptAfter, log.Last - most ?? 0) is var start && after < start
            ? new(
                ExchangeError.TooFarBehind,
                $"too far behind: report {after + 1} is needed, but the oldest still kept is {start + 1}")
            : null;

    private void OnFetched(Link link, List<Reports> packets)
    {
        if (link.Session.Link != link)
            return;
        link.IsFetching = false;
        link.WelcomeOnce();
        packets.ForEach(link.SendReports);
        Send(link);
    }

    private void OnRefused(Link link, ExchangeException refusal)
    {
        if (refusal.Error == ExchangeError.HistoryUnavailable)
            OnFetched(link, []);
        else if (link.Session.Link == link)
            dismiss(link.Session, refusal);
    }
}
