using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>Takes changes and questions to the operator's desk, which in a cluster is with the ledger.</summary>
internal sealed class DeskQueries(ISession session)
{
    private static readonly TimeSpan FollowerPause = TimeSpan.FromMilliseconds(20);

    public delegate T RowReader<out T>(ref ByteReader reader);

    public Task<List<T>> RowsAsync<T>(QueryKind query, RowReader<T> read, CancellationToken cancellation) =>
        AskAsync(session.For(Partition.OfLedger), query, change: null, read, cancellation);

    public async Task ChangeAsync(Change change, CancellationToken cancellation)
    {
        change.EnsureSmall();
        await session.FlushAsync().WaitAsync(cancellation).ConfigureAwait(false);

        // Only a symbol's own partition knows whether its open orders would fit.
        if (session.Partitions > 1 && change.Kind is ChangeKind.ListInstrument or ChangeKind.ChangeInstrument)
        {
            var own = Partition.Of(Symbol.From(change.Name), session.Partitions);
            await VersionAsync(own, QueryKind.TryChange, change, cancellation).ConfigureAwait(false);
        }
        var version =
            await VersionAsync(Partition.OfLedger, QueryKind.Change, change, cancellation).ConfigureAwait(false);
        try
        {
            for (var partition = 0; session.Partitions > 1 && partition < session.Partitions; partition++)
            {
                while (await VersionAsync(partition, QueryKind.GetVersion, null, cancellation).ConfigureAwait(false)
                    < version)
                    await Task.Delay(FollowerPause, cancellation).ConfigureAwait(false);
            }
        }
        catch (ExchangeException)
        {
            // The change is made, and its caller may need the new key: replacing one's own ends this very session.
        }
    }

    private static async Task<List<T>> AskAsync<T>(
        ClientSession partition, QueryKind query, Change? change, RowReader<T> read, CancellationToken cancellation)
    {
        var (request, rows) = (new OpenFeed(0, query, default, 0) { Change = change }, new List<T>());
        foreach (var page in await partition.Feeds.QueryAsync(request, cancellation).ConfigureAwait(false))
        {
            for (var reader = new ByteReader(page.Span); reader.HasMore;)
                rows.Add(read(ref reader));
        }
        return rows;
    }

    private async Task<long> VersionAsync(
        int partition, QueryKind query, Change? change, CancellationToken cancellation) =>
        (await AskAsync(session.For(partition), query, change, (ref reader) => reader.Signed(), cancellation)
            .ConfigureAwait(false))[0];
}
