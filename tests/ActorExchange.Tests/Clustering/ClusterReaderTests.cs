using ActorExchange.Client;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Sessions;
using ActorExchange.Tests.Durability;

namespace ActorExchange.Tests.Clustering;

/// <summary>
/// A partition takes no more commands while too many of its reports are unread, and later commands queue behind it. If
/// the reader waits for one of those, the reports must keep coming, or each would wait for the other.
/// </summary>
public sealed class ClusterReaderTests : ClusterTest
{
    // Well beyond what a partition answers and queues for a reader that has paused.
    private const int Flood = 2 * (SessionLimits.UnacknowledgedReports + SessionLimits.UnansweredCommands);

    [PostgresFact]
    public Task A_reader_that_submits_behind_its_unread_reports_is_answered() => WaitBehindFloodAsync(async client =>
        Assert.Equal(ReportKind.Halted, Assert.Single(await client.SubmitAsync(new HaltInstrument("A"))).Kind));

    [PostgresFact]
    public Task A_reader_that_flushes_behind_its_unread_reports_is_released() =>
        WaitBehindFloodAsync(client => client.FlushAsync());

    private async Task WaitBehindFloodAsync(Func<ExchangeClient, Task> wait)
    {
        WriteSettings("cluster.conf", "partitions = 2");
        var (first, second) = (StartNode(0), StartNode(1));
        await second.AddressAsync();
        await using var client = await ExchangeClient.ConnectAsync(await first.AddressAsync());
        await client.PostAsync(new CancelAllOrders("A"));
        await using var reader = client.ReadReportsAsync().GetAsyncEnumerator();
        await reader.NextAsync();

        // Not awaited, since posting is meant to wait for a slow reader.
        var posts = Enumerable.Range(0, Flood)
            .Select(_ => client.PostAsync(new CancelAllOrders("A")).AsTask())
            .ToList();
        await wait(client).Soon();

        await Task.WhenAll(posts).Soon();
        for (var sequence = 2; sequence <= Flood + 1; sequence++)
            Assert.Equal(sequence, (await reader.NextAsync()).Sequence);
    }
}
