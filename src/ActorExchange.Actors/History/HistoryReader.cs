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

    /// <summary>How long a question waits for the history to hold what it needs.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), ShortPatience = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan LeastRest = TimeSpan.FromMilliseconds(10);

    private readonly SemaphoreSlim lookups = new(1), catchUps = new(1);
    private TimeSpan owed;

    public string State => historian.State;

    /// <param name="account">Who asks.</param>
    /// <param name="request">What.</param>
    /// <param name="place">How far the pipeline had got by then.</param>
    /// <exception cref="ExchangeException">There is no answer to be had.</exception>
    public async Task<LookupAnswer> AnswerAsync(int account, OpenFeed request, JournalPlace place)
    {
        var asked = Stopwatch.GetTimestamp();
        await lookups.WaitAsync().ConfigureAwait(false);
        var (start, work) = (Stopwatch.GetTimestamp(), TimeSpan.Zero);
        try
        {
            var left = Patience - Stopwatch.GetElapsedTime(asked);
            return await ReadAsync(place, left > ShortPatience ? left : ShortPatience, archive =>
            {
                // The write that it has waited for is work too, but a rebuild is not its doing.
                work = TimeSpan.FromTicks(Math.Min(Stopwatch.GetElapsedTime(start).Ticks, LeastRest.Ticks));
                start = Stopwatch.GetTimestamp();
                return archive.ReadAsync(
                    head => new Lookups(archive.Store, head, account, historian.Cutoff).AnswerAsync(request));
            }).ConfigureAwait(false);
        }
        finally
        {
            var isBusy = work > TimeSpan.Zero && historian.Backlog.End != place;
            _ = RestAsync(isBusy ? work + Stopwatch.GetElapsedTime(start) : TimeSpan.Zero);
        }
    }

    /// <summary>The next packets of an account's reports, which the pipeline had given by a place.</summary>
    /// <inheritdoc cref="AnswerAsync" path="/exception"/>
    public Task<List<Reports>> ReportsAsync(
        int account, long after, long upTo, JournalPlace place, TimeSpan patience) =>
        ReadAsync(place, patience, async archive =>
        {
            await catchUps.WaitAsync().ConfigureAwait(false);
            try
            {
                var stored = new StoredReports(new Reading(archive.Store), account, () => archive.Head.Cutoff);
                return await stored.AfterAsync(after, upTo).ConfigureAwait(false);
            }
            finally
            {
                catchUps.Release();
            }
        });

    private async Task<T> ReadAsync<T>(JournalPlace place, TimeSpan patience, Func<Archive, Task<T>> read)
    {
        for (var isRepeat = false; ; isRepeat = true)
        {
            var archive = await historian.ReachAsync(place, patience).ConfigureAwait(false);
            try
            {
                return await read(archive).ConfigureAwait(false);
            }
            catch (InvalidDataException damage) when (!isRepeat)
            {
                historian.OnDamaged(archive, damage);
            }
            catch (Exception error) when (error is not ExchangeException)
            {
                historian.OnUnreadable(error);

                // Or a client that is catching up would ask again in a tight loop.
                await Task.Delay(ShortPatience).ConfigureAwait(false);
                throw new ExchangeException(ExchangeError.HistoryUnavailable, "the history cannot be read just now");
            }
        }
    }

    private async Task RestAsync(TimeSpan worked)
    {
        if ((owed += RestFactor * worked) >= LeastRest)
        {
            await Task.Delay(owed).ConfigureAwait(false);
            owed = TimeSpan.Zero;
        }
        lookups.Release();
    }
}
