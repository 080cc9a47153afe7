using ActorExchange.Client;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Playback.Playing;

/// <summary>
/// Carries the desk's commands to the host in batches, several at a time, and the reports back. It does both in turn,
/// so the desk needs no lock.
/// </summary>
internal sealed class Courier(ExchangeClient client, OrderDesk desk)
{
    // Together well below a session's limit of unanswered commands, so that posting never waits for reading.
    private const int BatchSize = 1024;
    private const int MaxBatches = 8;

    // The stream ends with the client.
    private readonly IAsyncEnumerator<Report> reports = client.ReadReportsAsync().GetAsyncEnumerator();
    private readonly Queue<Task<IReadOnlyList<Report>>> lastAnswers = new();
    private readonly Dictionary<int, long> readByPartition = [];
    private Task<bool>? awaitedReport;

    /// <summary>Sends each batch that is full, and waits only if too many are unanswered.</summary>
    public async ValueTask KeepUpAsync()
    {
        while (desk.Unsent.Count >= BatchSize)
            await SendBatchAsync();
    }

    /// <summary>Sends all, and waits until it is answered and needs no correction.</summary>
    public async Task SettleAsync()
    {
        while (desk.Unsent.Count + lastAnswers.Count > 0)
            await (desk.Unsent.Count > 0 ? SendBatchAsync() : ReadBatchAsync());
    }

    /// <summary>Reads reports during a pause, so that they do not pile up, and a lost host is noticed.</summary>
    public async Task ListenUntilAsync(Task pause)
    {
        while (await Task.WhenAny(pause, awaitedReport ??= reports.MoveNextAsync().AsTask()) != pause)
            await ReadReportAsync();
    }

    private async Task SendBatchAsync()
    {
        for (var posts = Math.Min(desk.Unsent.Count, BatchSize) - 1; posts > 0; posts--)
            await client.PostAsync(desk.Unsent.Dequeue());
        lastAnswers.Enqueue(client.SubmitAsync(desk.Unsent.Dequeue()));
        if (lastAnswers.Count >= MaxBatches)
            await ReadBatchAsync();
    }

    private async Task ReadBatchAsync()
    {
        var last = (await lastAnswers.Dequeue())[^1];
        while (readByPartition.GetValueOrDefault(last.Partition) < last.Sequence)
            await ReadReportAsync();
        desk.Correct();
    }

    private async ValueTask ReadReportAsync()
    {
        if (!(awaitedReport is null ? await reports.MoveNextAsync() : await awaitedReport))
            throw new ExchangeException(ExchangeError.Closed, "the session was closed during the playback");
        awaitedReport = null;
        readByPartition[reports.Current.Partition] = reports.Current.Sequence;
        desk.Read(reports.Current);
    }
}
