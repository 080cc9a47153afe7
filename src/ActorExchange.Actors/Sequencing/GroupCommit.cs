using System.Diagnostics;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Client.Dispatch;
using ActorExchange.Protocol.Binary;
using Akka.Actor;

namespace ActorExchange.Actors.Sequencing;

/// <summary>
/// The sequencer's hold on batches until they are on disk. One write is under way at a time, and the next takes
/// whatever arrived meanwhile. A failed write or snapshot comes back to the sequencer as a failure, which stops the
/// exchange.
/// </summary>
internal sealed class GroupCommit(IJournal journal, int snapshotEvery, Gauges gauges, IActorRef sequencer)
{
    private const int BriefEntryBytes = 1024;

    private ByteWriter entry = new(), entryInWriting = new();
    private List<SequencedBatch> writing = [];
    private List<SequencedBatch> waiting = [];
    private SequencedBatch? lastInEntry;
    private Task snapshot = Task.CompletedTask;
    private long workSinceSnapshot;

    /// <summary>How many entries are on disk.</summary>
    public long Position { get; private set; }

    /// <summary>Completes when the latest write has ended, well or badly.</summary>
    public Task LastWrite { get; private set; } = Task.CompletedTask;

    /// <param name="position">How many entries there are.</param>
    /// <param name="hasFollowed">Whether it has followed their writer, which has taken the snapshots.</param>
    public void Open(long position, bool hasFollowed)
    {
        gauges.JournalEntries = Position = position;
        if (hasFollowed)
            workSinceSnapshot %= snapshotEvery;
    }

    /// <summary>Keeps a batch until its write is done. False if it needs none, and has none to wait behind.</summary>
    public bool Hold(SequencedBatch batch, bool isJournaled)
    {
        if (isJournaled || batch.IsReplay)
            workSinceSnapshot += batch.Input.Count + Recovery.BatchWeight;
        if (!isJournaled && writing.Count == 0)
            return false;
        if (isJournaled)
        {
            lastInEntry?.SharesEntryWithNext = true;
            BatchCodec.Write(entry, lastInEntry = batch);
        }
        waiting.Add(batch);
        if (writing.Count == 0)
            Write();
        return true;
    }

    /// <summary>Called when a write is done: starts the next, and lets the written batches go on.</summary>
    public void Release(IActorRef next)
    {
        gauges.JournalEntries = ++Position;
        Forward(writing, next);
        if (entry.Length > 0)
            Write();
        else
            Forward(waiting, next);

        if (workSinceSnapshot < snapshotEvery || !snapshot.IsCompleted)
            return;
        workSinceSnapshot = 0;
        snapshot = Watch(SaveSnapshotAsync());
    }

    private static void Forward(List<SequencedBatch> batches, IActorRef next)
    {
        foreach (var batch in batches)
            next.Tell(batch);
        batches.Clear();
    }

    private void Write()
    {
        (writing, waiting) = (waiting, writing);
        (entryInWriting, entry) = (entry, entryInWriting);
        entry.Clear();
        lastInEntry = null;
        LastWrite = Watch(AppendAsync(Position + 1, entryInWriting.Written));
    }

    private async Task AppendAsync(long position, ReadOnlyMemory<byte> bytes)
    {
        var start = Stopwatch.GetTimestamp();
        await journal.AppendAsync(position, bytes).ConfigureAwait(false);
        gauges.JournalWritten?.Invoke(Stopwatch.GetElapsedTime(start));
        using (HandOff.If(bytes.Length <= BriefEntryBytes))
            sequencer.Tell(new Written(), ActorRefs.NoSender);
    }

    private async Task SaveSnapshotAsync() =>
        await journal.SaveSnapshotAsync(await Capture.From(sequencer).ConfigureAwait(false))
            .ConfigureAwait(false);

    private async Task Watch(Task work)
    {
        try
        {
            await work.ConfigureAwait(false);
        }
        catch (Exception error)
        {
            sequencer.Tell(new Status.Failure(error), ActorRefs.NoSender);
        }
    }

    public sealed record Written;
}
