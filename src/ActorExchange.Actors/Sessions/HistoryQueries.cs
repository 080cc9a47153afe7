using ActorExchange.Actors.History;
using ActorExchange.Protocol;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Takes sessions' questions to the history. Each account has one there at a time, so a flood delays mostly itself.
/// </summary>
internal sealed class HistoryQueries(HistoryReader reader, Recorder recorder, Offloader offloader)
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

    // Whatever has been acknowledged has passed the recorder, so its place is all that an answer must wait for.
    public void Answer(Feed feed, OpenFeed request)
    {
        var (account, place) = (feed.Link.Session.Account.Number, recorder.Place);
        Enqueue(feed, async () =>
            (await reader.AnswerAsync(account, request, place).ConfigureAwait(false)).ToBytes(), bytes =>
        {
            for (; bytes.Length > SessionLimits.PacketBytes; bytes = bytes[SessionLimits.PacketBytes..])
                feed.AddRows(PageKind.Rows, bytes[..SessionLimits.PacketBytes]);
            feed.AddRows(PageKind.LastRows, bytes);
        });
    }

    public void AnswerReports(Feed feed, long after) => Enqueue(
        feed,
        Reports(feed.Link.Session.Account, after, HistoryReader.Patience),
        packets => ReportSupply.Answer(feed, after, packets));

    /// <summary>
    /// Gets the next reports for a client that is catching up, or says within a moment that it cannot.
    /// </summary>
    public void FetchReports(
        Account account, long after, Action<List<Reports>> onResult, Action<ExchangeException> onRefusal) =>
        offloader.Run(Reports(account, after, HistoryReader.ShortPatience), onResult, onRefusal);

    private Func<Task<List<Reports>>> Reports(Account account, long after, TimeSpan patience)
    {
        var (upTo, place) = (account.Log.Last, recorder.Place);
        return () => reader.ReportsAsync(account.Number, after, upTo, place, patience);
    }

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
        line.Enqueue((feed, () => offloader.Run(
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
