using System.Runtime.InteropServices;
using ActorExchange.Actors.Durability;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>
/// One account's reports in the history. A block is the bytes of a packet, under the sequence of its first, so catching
/// up sends them as they are.
/// </summary>
/// <param name="reading">The store.</param>
/// <param name="account">The account's number.</param>
/// <param name="cutoff">What is older may be gone by now. Anything else that is missing is damage.</param>
internal sealed class StoredReports(Reading reading, int account, Func<long> cutoff)
{
    private const int MostBlocksAtOnce = 256, CatchUpBytes = 512 << 10;

    private readonly KeyPrefix series = KeyPrefix.Of(Shelf.Reports, account);

    // The block that was read last, and where each of its records begins.
    private readonly List<int> offsets = [];
    private ReadOnlyMemory<byte> block;
    private long first;

    /// <summary>
    /// Adds a run to the rows of a write, in one block with the run before if it lies right behind it.
    /// </summary>
    public static void Add(List<StoredRow> rows, int account, Reports run, long time)
    {
        if (rows is [.., var last] && MemoryMarshal.TryGetArray(last.Value, out var before)
            && MemoryMarshal.TryGetArray(run.Bytes, out var next) && next.Array == before.Array)
            rows[^1] = new(last.Key, time, before.Array.AsMemory(before.Offset, before.Count + next.Count));
        else
            rows.Add(new(KeyPrefix.Of(Shelf.Reports, account).Then(run.First).Bytes, time, run.Bytes));
    }

    /// <summary>The record of one report.</summary>
    /// <exception cref="ExchangeException">It is no longer kept.</exception>
    public async ValueTask<ReadOnlyMemory<byte>> AtAsync(long sequence)
    {
        if (sequence < first || sequence >= first + offsets.Count)
            await LoadAsync(sequence);
        var at = offsets[(int)(sequence - first)];
        return block.Slice(at + 1, block.Span[at]);
    }

    /// <summary>Some packets of the reports between two sequences, starting with the first.</summary>
    /// <inheritdoc cref="AtAsync" path="/exception"/>
    public async Task<List<Reports>> AfterAsync(long after, long upTo)
    {
        await LoadAsync(after + 1);
        var (packets, bytes) = (new List<Reports> { Take() }, (long)block.Length);
        for (var most = 1; after < upTo && bytes < CatchUpBytes; most = Math.Min(2 * most, MostBlocksAtOnce))
        {
            var keys = new KeyRange(series.Then(after + 1).Bytes, series.Then(upTo).Bytes);
            var rows = await reading.ReadAsync(keys, most);
            foreach (var row in rows.TakeWhile(row => KeyPrefix.LastNumberOf(row.Key) == after + 1))
            {
                Open(row);
                packets.Add(Take());
                bytes += block.Length;
            }
            if (rows is not [.., var last] || first != KeyPrefix.LastNumberOf(last.Key))
                break;
        }
        return packets;

        Reports Take()
        {
            var (from, to) = ((int)(after + 1 - first), (int)Math.Min(offsets.Count, upTo + 1 - first));
            after += to - from;
            return new(first + from, to - from, block[offsets[from]..(to < offsets.Count ? offsets[to] : ^0)]);
        }
    }

    private async Task LoadAsync(long sequence)
    {
        var rows = await reading.ReadAsync(series.UpTo(sequence), most: 1, isBackwards: true);
        if (rows is [var row])
            Open(row);
        if (rows is not [] && sequence < first + offsets.Count)
            return;
        if (rows.FirstOrDefault().Time >= cutoff())
            throw new InvalidDataException($"report {sequence} of account {account} is missing");
        var later = new KeyRange(series.Then(sequence).Bytes, series.All.Last);
        throw new ExchangeException(
            ExchangeError.TooFarBehind,
            $"too far behind: report {sequence} is needed, but "
            + (await reading.ReadAsync(later, most: 1) is [var oldest]
                ? $"the oldest still kept is {KeyPrefix.LastNumberOf(oldest.Key)}"
                : "the history no longer has any"));
    }

    private void Open(StoredRow row)
    {
        (block, first) = (row.Value, KeyPrefix.LastNumberOf(row.Key));
        offsets.Clear();
        for (var reader = new ByteReader(block.Span); reader.HasMore; reader.Record())
            offsets.Add(reader.Position);
    }
}
