using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;
using Akka.Actor;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Takes sessions' questions to the history. Each account has one there at a time, so a flood delays mostly itself.
/// </summary>
internal sealed class HistoryQueries(HistoryReader reader, Recorder recorder, Stages stages)
{
    private const int MaxWaiting = SessionLimits.Feeds;

    // The first of each line is under way.
    private readonly Dictionary<Account, Queue<(Feed Feed, Action Start)>> lines = [];

    public string State => reader.State;

    public static bool IsValid(OpenFeed request) => request.Lookup is { IsValid: true } && request.Query switch
    {
        QueryKind.PastTrades => request.Symbol.IsValid,
        QueryKind.Candles => request.Symbol.IsValid && Lookup.IsInterval(request.Argument),
        _ => true,
    };

    // By way of the publisher, whose sinks may have acknowledged a batch that has not got here yet.
    public void Answer(Feed feed, OpenFeed request) => stages.Publisher.Tell(new Callback(() =>
    {
        var question = QuestionOf(feed.Link, HistoryReader.Patience);
        Enqueue(feed, () => reader.AnswerAsync(question, request), answer => Send(feed, answer.ToBytes()));
    }));

    public void AnswerReports(Feed feed, long after) => Enqueue(
        feed, Reports(feed.Link, after, HistoryReader.Patience), packets => ReportSupply.Answer(feed, after, packets));

    /// <summary>Gets the next reports for a link that is catching up, or says within a moment that it cannot.</summary>
    public void FetchReports(Link link, Action<List<Reports>> onResult, Action<ExchangeException> onRefusal) =>
        Offload(Reports(link, link.Sent, HistoryReader.ShortPatience), onResult, onRefusal);

    private static void Send(Feed feed, ReadOnlyMemory<byte> answer)
    {
        for (; answer.Length > SessionLimits.PacketBytes; answer = answer[SessionLimits.PacketBytes..])
            feed.AddRows(PageKind.Rows, answer[..SessionLimits.PacketBytes]);
        feed.AddRows(PageKind.LastRows, answer);
    }

    private Question QuestionOf(Link link, TimeSpan patience) =>
        new(link.Session.Account.Number, recorder.Place, patience);

    private Func<Task<List<Reports>>> Reports(Link link, long after, TimeSpan patience)
    {
        var (question, upTo) = (QuestionOf(link, patience), link.Session.Account.Log.Last);
        return () => reader.ReportsAsync(question, after, upTo, isWanted: () => link.Session.Link == link);
    }

    /// <summary>Starts work, and brings its outcome back through the actor's mailbox.</summary>
    private void Offload<T>(Func<Task<T>> work, Action<T> onResult, Action<ExchangeException> onRefusal) =>
        work().PipeTo(
            stages.Sessions,
            success: result => new Callback(() => onResult(result)),
            failure: error => new Callback(() => onRefusal(
                ((error as AggregateException)?.InnerException ?? error) as ExchangeException
                ?? new(ExchangeError.HistoryUnavailable, "the history cannot be read just now", error))));

    private void Enqueue<T>(Feed feed, Func<Task<T>> work, Action<T> answer)
    {
        var account = feed.Link.Session.Account;
        if (!lines.TryGetValue(account, out var line))
            lines[account] = line = new();
        if (line.Count == MaxWaiting)
        {
            feed.Refuse(ExchangeError.LimitReached, $"{MaxWaiting} of the account's look-ups are already waiting");
            return;
        }
        line.Enqueue((feed, () => Offload(
            work,
            result => Finish(account, () => answer(result)),
            error => Finish(account, () => feed.Refuse(error.Error, error.Message)))));
        if (line.Count == 1)
            line.Peek().Start();
    }

    private void Finish(Account account, Action reply)
    {
        var line = lines[account];
        if (line.Dequeue().Feed.IsOpen)
            reply();
        while (line.TryPeek(out var next) && !next.Feed.IsOpen)
            line.Dequeue();
        if (line.Count > 0)
            line.Peek().Start();
        else
            lines.Remove(account);
    }
}
