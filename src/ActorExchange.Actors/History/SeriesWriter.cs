using ActorExchange.Actors.Durability;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.History;

/// <summary>
/// Packs one owner's rows of one kind into blocks, since a database cannot take a million rows a second. A block's key
/// ends with its first number, and each row gives its number and time as a step from the row before.
/// </summary>
internal sealed class SeriesWriter(KeyPrefix series, List<StoredRow> output)
{
    private const int BlockBytes = 8000;

    private ByteWriter block = new();
    private long first, lastNumber, lastTime;

    /// <param name="number">Above that of the row before.</param>
    /// <param name="time">No earlier than that of the row before.</param>
    /// <param name="record">At most 255 bytes.</param>
    public void Add(long number, long time, ReadOnlySpan<byte> record)
    {
        if (block.Length == 0)
            (first, lastNumber, lastTime) = (number, number, 0);
        var bytes = block.Begin();
        bytes.Unsigned((ulong)(number - lastNumber));
        bytes.Unsigned((ulong)(time - lastTime));
        bytes.Byte((byte)record.Length);
        block.End(bytes);
        if (!record.IsEmpty)
            block.Raw(record);
        (lastNumber, lastTime) = (number, time);
        if (block.Length < BlockBytes)
            return;
        Finish();
        block = new ByteWriter(BlockBytes + 512);
    }

    public void Finish()
    {
        if (block.Length > 0)
            output.Add(new(series.Then(first).Bytes, lastTime, block.Written));
    }
}
