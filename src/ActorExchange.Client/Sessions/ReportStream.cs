using System.Runtime.CompilerServices;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Client.Sessions;

/// <summary>Unpacks a session's packets into reports, as its one reader asks for them.</summary>
internal sealed class ReportStream(ISession session)
{
    // What is left of a packet whose reader stopped in the middle, for the next reader.
    private ReadOnlyMemory<byte> unread;
    private long nextSequence;
    private int unreadPartition;

    public async IAsyncEnumerable<Report> ReadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        session.BeginReading();
        try
        {
            do
            {
                while (NextReport() is { } report)
                    yield return report;
            }
            while (await session.WaitForReportsAsync(cancellation).ConfigureAwait(false));
        }
        finally
        {
            session.EndReading();
        }
    }

    private Report? NextReport()
    {
        if (unread.IsEmpty)
        {
            if (session.TakeReports() is not { } packet)
                return null;
            (unread, nextSequence, unreadPartition) = (packet.Bytes, packet.First, packet.Partition);
        }
        var reader = new ByteReader(unread.Span);
        ReportCodec.Read(reader.Record(), out var report);
        unread = unread[reader.Position..];
        return report.Unpack(session.Account, nextSequence++, unreadPartition);
    }
}
