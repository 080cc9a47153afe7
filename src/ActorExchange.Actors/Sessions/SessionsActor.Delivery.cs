using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

// The last stage of the pipeline: a batch's reports go to their accounts' logs, and from there to the clients.
internal sealed partial class SessionsActor
{
    /// <summary>A connected client may lag this many times the catch-up limit before it is dropped.</summary>
    private const int LagFactor = 8;

    // A healthy client already lags by what it has in flight.
    private const int MinLag = 2 * SessionLimits.UnacknowledgedReports;

    private readonly List<Account> withNews = [];

    private void Deliver(Batch batch)
    {
        foreach (var directive in batch.Directives)
        {
            if (directive is SessionOpened opened)
                OnOpened(opened);
        }

        var reports = new ReportRuns(batch.Reports.Span);
        Record(reports.Of(Step.Nobody), answered: null);
        Session? session = null;
        for (var index = 0; index < batch.Commands.Count; index++)
        {
            ref readonly var command = ref batch.Commands[index];
            if (command.Account == OrderRegistry.SocketAccount)
                session = null;
            else if (session?.Number != command.Origin)
                session = table.ByNumber(command.Origin);
            Deliver(command, session, reports.Of(index), batch);
        }

        SendNews();
        batch.Snapshot?.AddSessions(table, settings.CatchUpReports);
    }

    private void Deliver(in PackedCommand command, Session? session, ReadOnlySpan<PackedReport> reports, Batch batch)
    {
        if (command.IsQuery)
        {
            if (session?.Link?.Feeds.GetValueOrDefault(command.Id) is { } feed && feed.TryAnswer(command))
                feeds.Answer(feed, command.Kind, reports, batch.Rules);
            if (session is null)
                return;
            session.QueriesInFlight--;
            StartQueries(session);
        }
        else if (session is not null && command.IsFromClient)
        {
            Record(reports, session);
            session.Account.Log.EndAnswer();
            session.Answered++;
            session.Unanswered -= batch.IsReplay ? 0 : 1;
        }
        else
        {
            Record(reports, answered: null);
            if (command.Kind == CommandKind.CloseSession)
                OnClosed(session!);
        }
    }

    private void Record(ReadOnlySpan<PackedReport> reports, Session? answered)
    {
        foreach (ref readonly var report in reports)
        {
            feeds.Publish(report);
            Append(report, report.Account, answered);
            if (report.Kind == ReportKind.Traded && report.IncomingAccount != report.Account)
                Append(report, report.IncomingAccount, answered);
        }
    }

    private void Append(in PackedReport report, int number, Session? answered)
    {
        if (number is PackedReport.Hidden or OrderRegistry.SocketAccount)
            return;
        var account = table[number];
        account.Log.Append(report, number, account == answered?.Account ? answered.Number : 0);
        if (!account.HasNews)
            withNews.Add(account);
        account.HasNews = true;
    }

    private void SendNews()
    {
        foreach (var account in withNews)
        {
            account.HasNews = false;
            var forgettable = account.Log.Last - settings.CatchUpReports;
            var hopeless = account.Log.Last - Math.Max((long)LagFactor * settings.CatchUpReports, MinLag);
            foreach (var link in account.Readers)
            {
                link.SendReports();
                forgettable = Math.Min(forgettable, link.Acknowledged);
            }
            account.Log.ForgetUpTo(Math.Max(forgettable, hopeless));
            for (var i = account.Readers.Count - 1; i >= 0; i--)
            {
                if (account.Readers[i] is var link && link.Sent < account.Log.KeptAfter)
                    DismissAsBehind(link.Session, link.Sent);
            }
        }
        withNews.Clear();
        feeds.SendNews();
    }
}
