using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// An account's latest reports, numbered from 1 and already in their wire form. Each segment fits one packet, so that
/// live delivery and catching up are the same thing: sending bytes from where a reader has got to.
/// </summary>
internal sealed class ReportLog
{
    private Segment oldest = new(after: 0, capacity: 64);
    private Segment newest;
    private (ByteWriter Bytes, int Place) lastAnswer;

    public ReportLog() => (newest, Unrecorded) = (oldest, new Cursor(oldest, 0, 0));

    public long Last => newest.Last;

    /// <summary>The report before the oldest that is still kept.</summary>
    public long KeptAfter => oldest.After;

    /// <summary>The reports that the history has not been given yet.</summary>
    public Cursor Unrecorded { get; private set; }

    public void Append(in PackedReport report, int account, uint answers)
    {
        var bytes = BeginRecord();
        var place = ReportCodec.Write(bytes, report, account, answers);
        if (answers != 0)
            lastAnswer = (bytes, place);
    }

    public void EndAnswer() => ReportCodec.MarkEndOfAnswer(lastAnswer.Bytes, lastAnswer.Place);

    /// <summary>Drops whole segments that hold no report after <paramref name="sequence"/>.</summary>
    public void ForgetUpTo(long sequence)
    {
        while (oldest.Last <= sequence && oldest.Next is { } next)
            oldest = next;
    }

    /// <param name="after">From <see cref="KeptAfter"/> to <see cref="Last"/>.</param>
    public Cursor Seek(long after)
    {
        var segment = after >= newest.After ? newest : oldest;
        while (after > segment.Last)
            segment = segment.Next!;
        var reader = new ByteReader(segment.Bytes.Written.Span);
        for (var sequence = segment.After; sequence < after; sequence++)
            reader.Record();
        return new Cursor(segment, reader.Position, after);
    }

    /// <inheritdoc cref="Seek"/>
    public IEnumerable<Reports> After(long after)
    {
        for (var cursor = Seek(after); cursor.Next() is { } reports;)
            yield return reports;
    }

    /// <summary>Writes the last <paramref name="count"/> reports, as release 0.1.0 did.</summary>
    public void Save(ByteWriter writer, int count)
    {
        var after = Math.Max(KeptAfter, Last - count);
        writer.Signed(after);
        writer.Signed(Last - after);
        foreach (var reports in After(after))
            ReportCodec.CopyWithoutFaults(reports.Bytes.Span, writer);
    }

    /// <summary>Replaces all that it has with some records that follow a sequence.</summary>
    public void Load(long after, int count, ref ByteReader reader)
    {
        oldest = newest = new Segment(after, capacity: 64);
        for (var left = count; left > 0; left--)
        {
            var record = reader.Record();
            var bytes = BeginRecord();
            bytes.Byte((byte)record.Length);
            bytes.Raw(record);
        }
        Unrecorded = Seek(Last);
    }

    private ByteWriter BeginRecord()
    {
        if (newest.Bytes.Length >= SessionLimits.PacketBytes)
            newest = newest.Next = new Segment(newest.Last, SessionLimits.PacketBytes + 256);
        newest.Last++;
        return newest.Bytes;
    }

    internal sealed class Segment(long after, int capacity)
    {
        public ByteWriter Bytes { get; } = new(capacity);

        public long After { get; } = after;

        public long Last { get; set; } = after;

        public Segment? Next { get; set; }
    }

    /// <summary>One reader's place.</summary>
    internal sealed class Cursor(Segment segment, int offset, long sent)
    {
        /// <summary>The rest of the current segment, or null if the reader is up to date.</summary>
        public Reports? Next()
        {
            if (sent == segment.Last && segment.Next is { } next)
                (segment, offset) = (next, 0);
            if (sent == segment.Last)
                return null;
            var reports = new Reports(sent + 1, (int)(segment.Last - sent), segment.Bytes.Written[offset..]);
            (offset, sent) = (segment.Bytes.Length, segment.Last);
            return reports;
        }
    }
}
