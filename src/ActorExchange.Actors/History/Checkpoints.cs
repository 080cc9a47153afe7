using ActorExchange.Actors.Durability;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.History;

/// <summary>Copies of the books that stay, so that any past moment is only a short replay away.</summary>
internal static class Checkpoints
{
    private const int PieceBytes = 1 << 20, RepeatsInPiece = 100;

    // One row for each, by its time and position, with its length. Its bytes are in pieces under its position.
    private static readonly KeyPrefix Titles = KeyPrefix.Of(Shelf.Checkpoints);
    private static readonly KeyPrefix Pieces = KeyPrefix.Of(Shelf.CheckpointPieces);

    public static List<StoredRow> RowsOf(Snapshot snapshot)
    {
        var (state, length) = (snapshot.State.AsMemory(), new ByteWriter());
        length.Signed(state.Length);
        var title = Titles.Then(new ByteReader(state.Span).Fixed()).Then(snapshot.Position);
        List<StoredRow> rows = [new(title.Bytes, StoredRow.Timeless, length.Written)];
        for (var at = 0L; at < state.Length; at += PieceBytes)
        {
            var piece = state[(int)at..(int)Math.Min(at + PieceBytes, state.Length)];
            rows.Add(new(Pieces.Then(snapshot.Position).Then(at).Bytes, StoredRow.Timeless, piece));
        }
        return rows;
    }

    /// <summary>The newest that holds nothing later than a time, or null if there is none.</summary>
    public static async Task<Snapshot?> LoadAsync(IHistoryStore store, long time)
    {
        if (await TitleAsync(store, time) is not [var title])
            return null;
        var (position, state) = (KeyPrefix.LastNumberOf(title.Key), new byte[new ByteReader(title.Value.Span).Count()]);
        for (var at = 0L; at < state.Length; at += PieceBytes)
        {
            if (await store.ReadAsync(Pieces.Then(position).Then(at).All, most: 1) is not [var piece])
                throw new InvalidDataException($"a piece of checkpoint {position} is missing");
            piece.Value.CopyTo(state.AsMemory((int)at));
        }
        return new Snapshot(position, state);
    }

    /// <summary>Of the one that <see cref="LoadAsync"/> would give.</summary>
    public static async Task<long?> PositionAsync(IHistoryStore store, long time) =>
        await TitleAsync(store, time) is [var title] ? KeyPrefix.LastNumberOf(title.Key) : null;

    /// <summary>Removes some that no moment from a time on needs, and returns how many rows have gone.</summary>
    public static async Task<int> DeleteOlderAsync(IHistoryStore store, long time, int most)
    {
        if (await TitleAsync(store, time) is not [var needed])
            return 0;
        var position = KeyPrefix.LastNumberOf(needed.Key);
        var earlier = new KeyRange(Titles.Bytes, new KeyPrefix(needed.Key[..^sizeof(long)]).Then(position - 1).Bytes);
        return await store.DeleteAsync(earlier, most) is > 0 and var titles
            ? titles
            : await store.DeleteAsync(Pieces.UpTo(position - 1), most)
                + await store.DeleteAsync(RepeatedIds.Before(position), RepeatsInPiece * most);
    }

    private static Task<List<StoredRow>> TitleAsync(IHistoryStore store, long time) =>
        store.ReadAsync(Titles.UpTo(time), most: 1, isBackwards: true);
}
