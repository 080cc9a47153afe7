using ActorExchange.Protocol;

namespace ActorExchange.Gateways.Http.Api;

/// <summary>
/// The answers to the latest orders, for a caller who missed one and asks again. It is only a courtesy: what stops a
/// second order is the spent id.
/// </summary>
internal sealed class RecentAnswers(int maxReports = 100_000)
{
    private readonly Lock gate = new();
    private readonly Dictionary<(string Account, ulong Id), Entry> entries = [];
    private readonly Queue<(string Account, ulong Id, int Reports)> byAge = new();
    private long keptReports;

    public Task<IReadOnlyList<Report>> SubmitOnce(
        string account, PlaceOrder order, Func<Task<IReadOnlyList<Report>>> submit, out bool isRepeat)
    {
        lock (gate)
        {
            var first = entries.GetValueOrDefault((account, order.Id));
            isRepeat = first?.Order == order;
            if (first is not null)
                return isRepeat ? first.Answer : submit();
            var answer = submit();
            entries.Add((account, order.Id), new Entry(order, answer));
            return KeepAsync(account, order.Id, answer);
        }
    }

    private async Task<IReadOnlyList<Report>> KeepAsync(string account, ulong id, Task<IReadOnlyList<Report>> answer)
    {
        await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            if (answer.IsCompletedSuccessfully && answer.Result.Count <= maxReports)
                Keep(account, id, answer.Result.Count);
            else
                entries.Remove((account, id));
        }
        return await answer;
    }

    private void Keep(string account, ulong id, int reports)
    {
        byAge.Enqueue((account, id, reports));
        for (keptReports += reports; keptReports > maxReports;)
        {
            var oldest = byAge.Dequeue();
            entries.Remove((oldest.Account, oldest.Id));
            keptReports -= oldest.Reports;
        }
    }

    private sealed record Entry(PlaceOrder Order, Task<IReadOnlyList<Report>> Answer);
}
