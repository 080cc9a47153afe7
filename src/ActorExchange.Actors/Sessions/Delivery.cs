using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Sessions;

/// <summary>The last stage: a batch's reports go to their accounts' logs, and from there to the clients.</summary>
internal sealed class Delivery(
    ReportSupply supply, SessionTable table, FeedHub feeds, Logins logins, Queries queries, Turns turns,
    OperatorDesk desk, Recorder? recorder)
{
    private readonly List<Account> withNews = [];

    public void Deliver(RoutedBatch batch)
    {
        foreach (var directive in batch.Input.Directives)
        {
            if (directive is SessionOpened opened)
                logins.OnOpened(opened);
        }

        if (batch.Funds is { } funds && !batch.Sequenced.IsReplay)
        {
            foreach (var sender in funds.Waits)
                turns.Charge(table.ByNumber(sender.Origin), Turns.CostOfWait);
        }

        var reports = batch.ReadReports();
        Record(ref reports, Step.NoCommand, answered: null);
        var commands = batch.Input.Commands;
        Session? session = null;
        for (int index = 0, orders = 0; index < commands.Length; index++)
        {
            ref readonly var command = ref commands[index];
            (ReportKind Kind, Reason Reason) last = default;
            if (command.Account == Sender.SocketAccount)
                session = null;
            else if (session?.Number != command.Origin)
                session = table.ByNumber(command.Origin);

            if (session is not null && command.IsFromClient)
            {
                var firstReport = session.Account.Log.Last + 1;
                last = Record(ref reports, index, session);
                if (command.Kind == CommandKind.Place && last.Reason != Reason.DuplicateId)
                {
                    var hasOnlyRested = last.Kind == ReportKind.Rested && session.Account.Log.Last == firstReport;
                    recorder?.AddOrder(batch.Input, index, firstReport, hasOnlyRested);
                }
                session.Account.Log.EndAnswer();
                session.Answered++;
                session.Unanswered -= batch.Sequenced.IsReplay ? 0 : 1;
            }
            else if (command.Kind == CommandKind.Query && batch.Input.QueryAt(index).Trial is not null)
            {
                desk.OnTried(reports.TryRead(out var misfit, index) ? misfit : null);
            }
            else if (command.Kind == CommandKind.Query)
            {
                queries.Answer(session, batch, index, ref reports);
            }
            else
            {
                last = Record(ref reports, index, answered: null);
                if (command.Kind == CommandKind.CloseSession)
                    logins.OnClosed(session!);
            }
            if (command.Kind != CommandKind.Place)
                continue;
            if (last.Reason == Reason.DuplicateId)
                recorder?.AddRepeatedId(orders);
            orders++;
        }

        SendNews(batch.Sequenced);
        feeds.SendNews(batch.Funds);
        if (batch.Input.Amended is { } amended && !batch.Sequenced.IsReplay)
            Announce(amended.Amendment);

        // The history has the reports, so a snapshot needs none.
        if (batch.Sequenced.Snapshot is { } snapshot)
            snapshot.Add(bytes => table.Save(bytes, snapshot.Form == StateForm.Hash ? supply.Limits.Hashed : 0));
    }

    // The operator's answer goes first: the key that has gone may be their own.
    private void Announce(Amendment amendment)
    {
        desk.OnAmended(amendment);
        if (amendment is AccountAmendment account)
            logins.OnAmended(account);
        else if (amendment is InstrumentAmendment)
            feeds.LapseIfMoved(Symbol.From(amendment.Name));
    }

    /// <returns>Of the last report, or with a session, of the last that names its account first.</returns>
    private (ReportKind, Reason) Record(ref ReportReader reports, int command, Session? answered)
    {
        var (kind, reason) = (default(ReportKind), Reason.None);
        while (reports.TryRead(out var report, command))
        {
            if (answered is null || report.Account == answered.Account.Number)
                (kind, reason) = (report.Kind, report.Reason);
            if (report.Reason is Reason.Funds or Reason.Rate && report.Account == answered?.Account.Number)
                turns.Charge(answered, Turns.CostOfRejection);
            feeds.Publish(report);
            Append(report, report.Account, answered);
            if (report.Kind != ReportKind.Traded)
                continue;
            recorder?.AddTrade(report);
            if (report.IncomingAccount != report.Account)
                Append(report, report.IncomingAccount, answered);
        }
        return (kind, reason);
    }

    private void Append(in PackedReport report, int number, Session? answered)
    {
        if (number is PackedReport.Hidden or Sender.SocketAccount)
            return;
        var account = table[number];
        account.Log.Append(report, number, account == answered?.Account ? answered.Number : 0);
        if (!account.HasNews)
            withNews.Add(account);
        account.HasNews = true;
    }

    private void SendNews(SequencedBatch batch)
    {
        foreach (var account in withNews)
        {
            while (account.Log.Unrecorded.Next() is { } reports)
                recorder?.AddReports(account.Number, reports);
        }

        // First, since a link that has fallen behind asks the history for all up to here.
        recorder?.EndBatch(batch);
        foreach (var account in withNews)
        {
            account.HasNews = false;
            supply.SendNews(account);
        }
        withNews.Clear();
    }
}
