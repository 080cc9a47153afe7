using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Subscribers to one symbol who all get the same bytes: everyone who watches its levels, or one account's sessions
/// that watch its orders.
/// </summary>
/// <param name="viewer">That account, or <see cref="PackedReport.Hidden"/> for the levels.</param>
internal sealed class Audience(int viewer)
{
    public int Viewer => viewer;

    public bool IsByOrder => viewer != PackedReport.Hidden;

    /// <summary>All of them, with those that still wait for their snapshot.</summary>
    public int Subscribers { get; set; }

    public List<Feed> Live { get; } = [];

    public ByteWriter News { get; } = new();

    public static void Write(ByteWriter page, in PackedReport row, int viewer)
    {
        if (!row.IsOrderNews)
            ReportCodec.Write(page, row, PackedReport.Hidden);
        else
            ReportCodec.Write(page, row with { Account = row.IncomingAccount, Id = row.IncomingId }, viewer);
    }

    public bool Wants(in PackedReport row) => IsByOrder ? row.Kind != PackedReport.Level : !row.IsOrderNews;
}
