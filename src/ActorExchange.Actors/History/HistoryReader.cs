using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using ActorExchange.Protocol;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>
/// Reads the history for sessions, away from the pipeline. Look-ups take turns, and so do clients that catch up.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphores never create a wait handle.")]
internal sealed class HistoryReader(Historian historian)
{
    // While commands are running, look-ups rest this many times as long as they work.
    private const int RestFactor = 4;

    private const int MaxAttempts = 3;

    /// <summary>How long a question waits for the history to hold what it needs.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), ShortPatience = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan LeastRest = TimeSpan.FromMilliseconds(10);

    private readonly SemaphoreSlim lookups = new(1), catchUps = new(1);
    private readonly SideThread lookupThread = new("History look-ups"), catchUpThread = new("History catch-ups");
    private TimeSpan owed;

    public string State => historian.State;

    /// <exception cref="ExchangeException">There is no answer to be had.</exception>
    public Task<LookupAnswer> AnswerAsync(Question question, OpenFeed request) =>
        lookupThread.RunAsync(() => AnswerInTurnAsync(question, request));

    /// <summary>The next packets of an account's reports, or none if they are no longer wanted by their turn.</summary>
    /// <inheritdoc cref="AnswerAsync" path="/exception"/>
    public Task<List<Reports>> ReportsAsync(Question question, long after, long upTo, Func<bool> isWanted) =>
        catchUpThread.RunAsync(() => ReadAsync(question, async archive =>
        {
            await catchUps.WaitAsync();
            try
            {
                var stored = new StoredReports(new Reading(archive.Store), question.Account, () => archive.Head.Cutoff);
                return isWanted() ? await stored.AfterAsync(after, upTo) : [];
            }
            finally
            {
                catchUps.Release();
            }
        }));

    private async Task<LookupAnswer> AnswerInTurnAsync(Question question, OpenFeed request)
    {
        await lookups.WaitAsync();
        var (start, work) = (Stopwatch.GetTimestamp(), TimeSpan.Zero);
        try
        {
            return await ReadAsync(question, async archive =>
            {
                // The write that it has waited for is work too, but a rebuild is not its doing.
                work += TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(start).Ticks, LeastRest.Ticks));
                start = Stopwatch.GetTimestamp();
                var answer = archive.ReadAsync(
                    head => new Lookups(archive.Store, head, question.Account, historian.Cutoff).AnswerAsync(request));
                await answer.Ended();
                work += Stopwatch.GetElapsedTime(start);
                return await answer;
            });
        }
        finally
        {
            _ = RestAsync(historian.Backlog.End == question.Place ? TimeSpan.Zero : work);
        }
    }

    private async Task<T> ReadAsync<T>(Question question, Func<Archive, Task<T>> read)
    {
        for (var attempt = 1; ; attempt++)
        {
            // One that has spent its time in line still gets the moment that a write takes, if all is well.
            var left = question.Patience - Stopwatch.GetElapsedTime(question.Asked);
            var patience = historian.IsWell && left < ShortPatience ? ShortPatience : left;
            var archive = await historian.ReachAsync(question.Place, patience);
            var reading = read(archive);
            await reading.Ended();
            var failure = reading.Exception?.InnerException;
            if (failure is InvalidDataException damage)
                historian.OnDamaged(archive, damage);

            // If not, the store may have been emptied under it.
            var isSound = historian.IsSound(archive);
            if (isSound && failure is null or ExchangeException)
                return await reading;
            if (!isSound && attempt < MaxAttempts)
                continue;
            if (isSound)
                historian.OnUnreadable(failure!);

            // Or a client that is catching up would ask again in a tight loop.
            await Task.Delay(ShortPatience);
            throw new ExchangeException(ExchangeError.HistoryUnavailable, "the history cannot be read just now");
        }
    }

    private async Task RestAsync(TimeSpan worked)
    {
        if ((owed += RestFactor * worked) >= LeastRest)
        {
            await Task.Delay(owed);
            owed = TimeSpan.Zero;
        }
        lookups.Release();
    }
}

/// <summary>Who asks the history, and when.</summary>
/// <param name="Account">The account's number.</param>
/// <param name="Place">How far the pipeline had got, which is how far the history must be.</param>
/// <param name="Patience">How long it waits for that.</param>
internal sealed record Question(int Account, JournalPlace Place, TimeSpan Patience)
{
    public long Asked { get; } = Stopwatch.GetTimestamp();
}
