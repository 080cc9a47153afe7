using ActorExchange.Actors.Pipeline;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.History;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>All that the pipeline does for the history: it notes each batch's share, and hands that over.</summary>
internal sealed class Recorder(Backlog backlog, JournalPlace place)
{
    private readonly List<(int, Reports)> reports = [];
    private readonly List<ReadOnlyMemory<byte>> notes = [];

    // Batches take slices of it until it is full, and it is never written over.
    private ByteWriter page = new();
    private int taken;

    public JournalPlace Place => place;

    public void AddOrder(CommandBatch batch, int command, long firstReport, bool hasOnlyRested)
    {
        var bytes = Begin(Note.Order);
        bytes.Signed(batch.Commands[command].Account);
        bytes.Signed(firstReport);
        bytes.Byte(0);
        page.End(bytes);
        if (hasOnlyRested && !batch.Commands[command].HasDetails)
            return;
        var start = page.Length;
        batch.Write(command, page);
        page.Written.Span[start - 1] = (byte)(page.Length - start);
    }

    public void AddRepeatedId(int ordersBefore)
    {
        var bytes = Begin(Note.RepeatedId);
        bytes.Signed(ordersBefore);
        page.End(bytes);
    }

    public void AddTrade(in PackedReport trade)
    {
        var bytes = Begin(Note.Trade);
        bytes.Symbol(trade.Symbol);
        page.End(bytes);
        HistoryCodec.WriteTrade(page, trade);
    }

    public void AddReports(int account, Reports run) => reports.Add((account, run));

    public void EndBatch(SequencedBatch batch)
    {
        if (!batch.IsReplay && !batch.Input.ChangesState)
            return;
        TakeNotes();
        var next = batch.SharesEntryWithNext ? place with { Batches = place.Batches + 1 } : new(place.Entries + 1);
        backlog.Add(new Extract(place, next, batch.Time, batch.Input.Count, [.. reports], [.. notes]));
        place = next;
        reports.Clear();
        notes.Clear();
    }

    private SpanWriter Begin(Note kind)
    {
        if (page.Length >= SessionLimits.PacketBytes)
        {
            TakeNotes();
            (page, taken) = (new ByteWriter(SessionLimits.PacketBytes + 512), 0);
        }
        var bytes = page.Begin();
        bytes.Byte((byte)kind);
        return bytes;
    }

    private void TakeNotes()
    {
        if (page.Length > taken)
            notes.Add(page.Written[taken..]);
        taken = page.Length;
    }
}
