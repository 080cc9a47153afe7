using ActorExchange.Actors.Durability;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.History;

/// <summary>The one row that says what a history holds. Every write replaces it.</summary>
internal sealed record Head
{
    // The history is derived, so one in any other format is simply rebuilt.
    private const int Format = 2;

    public static byte[] Key { get; } = KeyPrefix.Of(Shelf.Head).Bytes;

    /// <summary>How far the journal is filed.</summary>
    public JournalPlace Place { get; init; }

    /// <summary>Of the last batch filed.</summary>
    public long Time { get; init; }

    /// <summary>Of the last entry filed, which ties the history to its journal.</summary>
    public ulong Checksum { get; init; }

    /// <summary>What is older than this time may be gone.</summary>
    public long Cutoff { get; init; }

    public long WorkSinceCheckpoint { get; init; }

    public long CheckpointBytes { get; init; }

    /// <summary>The index of order ids, oldest first.</summary>
    public IReadOnlyList<IndexRun> Runs { get; init; } = [];

    /// <summary>The numbers of runs that have pages, but are unfinished or no longer used.</summary>
    public IReadOnlyList<long> SpareRuns { get; init; } = [];

    public long LastRun { get; init; }

    /// <summary>Null if the store is empty.</summary>
    /// <exception cref="InvalidDataException">It is damaged, or was made from another journal.</exception>
    public static async Task<(Head Head, byte[] Bytes)?> LoadAsync(IHistoryStore store, IJournal? journal)
    {
        if (await store.ReadAsync(new(Key, Key), most: 1) is not [var row])
            return null;
        var head = Read(new ByteReader(row.Value.Span));
        return await ChecksumAsync(journal, head.Place) == head.Checksum
            ? (head, row.Value.ToArray())
            : throw new InvalidDataException("it was made from another journal, or from a longer one");
    }

    public static Task<ulong?> ChecksumAsync(IJournal? journal, JournalPlace place) =>
        journal is null || place.LastEntry == 0 ? Task.FromResult<ulong?>(0) : journal.ChecksumAsync(place.LastEntry);

    public byte[] ToBytes()
    {
        var writer = new ByteWriter();
        long[] numbers =
        [
            Format, Place.Entries, Place.Batches, Time, (long)Checksum, Cutoff, WorkSinceCheckpoint, CheckpointBytes,
            LastRun,
            Runs.Count, .. Runs.SelectMany(run => (long[])[run.Number, run.Count, run.FirstTime, run.LastTime]),
            SpareRuns.Count, .. SpareRuns,

            // So that two writers never take each other's head for their own.
            Random.Shared.NextInt64(),
        ];
        Array.ForEach(numbers, writer.Signed);
        return writer.Written.ToArray();
    }

    private static Head Read(ByteReader reader)
    {
        if (reader.Signed() != Format)
            throw new InvalidDataException("it is in another version's format");
        var (runs, spare) = (new List<IndexRun>(), new List<long>());
        var head = new Head
        {
            Place = new(reader.Signed(), reader.Count()),
            Time = reader.Signed(),
            Checksum = (ulong)reader.Signed(),
            Cutoff = reader.Signed(),
            WorkSinceCheckpoint = reader.Signed(),
            CheckpointBytes = reader.Signed(),
            LastRun = reader.Signed(),
            Runs = runs,
            SpareRuns = spare,
        };
        for (var left = reader.Count(); left > 0; left--)
            runs.Add(new(reader.Signed(), reader.Signed(), reader.Signed(), reader.Signed()));
        for (var left = reader.Count(); left > 0; left--)
            spare.Add(reader.Signed());
        return head;
    }
}
