using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.History;

/// <summary>
/// The orders that were rejected for repeating an id. A checkpoint lacks the spent ids, so a replay from one must be
/// told these. A batch that had any has a row, which counts its new orders from 0 and lists the repeats.
/// </summary>
/// <param name="store">The rows.</param>
/// <param name="position">Where the replay starts.</param>
internal sealed class RepeatedIds(IHistoryStore store, long position)
{
    private const int RowsInRead = 1000;

    private static readonly KeyPrefix Rows = KeyPrefix.Of(Shelf.RepeatedIds);

    private Queue<StoredRow> ahead = new();
    private byte[]? next = KeyOf(new(position));

    public static byte[] KeyOf(JournalPlace before) => Rows.Then(before.Entries).Then(before.Batches).Bytes;

    /// <summary>Those that no replay from a position needs.</summary>
    public static KeyRange Before(long position) => Rows.UpTo(position - 1);

    /// <summary>Takes a batch's repeats out of it. It must be given every batch, in order.</summary>
    public async ValueTask VoidAsync(CommandBatch batch, JournalPlace before)
    {
        if (ahead.Count == 0 && next is not null)
        {
            ahead = new(await store.ReadAsync(new(next, Rows.All.Last), RowsInRead));
            next = ahead.Count < RowsInRead ? null : [.. ahead.Last().Key, 0];
        }
        if (!ahead.TryPeek(out var row) || !row.Key.SequenceEqual(KeyOf(before)))
            return;
        var orders =
            Enumerable.Range(0, batch.Count).Where(at => batch.Commands[at].Kind == CommandKind.Place).ToList();
        for (var reader = new ByteReader(ahead.Dequeue().Value.Span); reader.HasMore;)
            batch.Void(orders[reader.Count()]);
    }
}
