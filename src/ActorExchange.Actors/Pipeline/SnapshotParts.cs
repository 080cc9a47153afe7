using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// A snapshot on its way through the stages, each of which adds its state in turn. A state that outgrows an array gives
/// no bytes at all, and never fails an actor.
/// </summary>
internal sealed class SnapshotParts(StateForm form)
{
    /// <summary>Ends a snapshot that has long symbols, so that a release which would misread them refuses it.</summary>
    public const byte LongSymbolsMark = 1;

    /// <summary>Leads the ledger's part, which comes last of all.</summary>
    public const byte FundsMark = 2;

    /// <summary>Leads what operators have changed, which comes before the ledger's part.</summary>
    public const byte AmendmentsMark = 3;

    /// <summary>Leads the schedules and collars, which come before the amendments.</summary>
    public const byte DayMark = 4;

    // The state is these pieces, and then what the writer has beyond its part in them.
    private readonly List<ReadOnlyMemory<byte>> pieces = [];
    private ByteWriter? writer = new();
    private int writtenInPieces;

    public StateForm Form => form;

    public bool IsOversized => writer is null;

    public bool HasLongSymbols { get; set; }

    public TradingRules Rules { get; set; } = TradingRules.None;

    /// <summary>Set by any instrument that is not trading continuously, which release 0.1.0 must refuse.</summary>
    public bool HasPhases { get; set; }

    /// <summary>By instrument number. Each instrument sets its own, in parallel with the others.</summary>
    public ReadOnlyMemory<byte>[] Instruments { get; set; } = [];

    /// <summary>The amendments and the closed symbols, if there are any.</summary>
    public ReadOnlyMemory<byte> Amendments { get; set; }

    /// <summary>The ledger's part, if it has anything to keep.</summary>
    public ReadOnlyMemory<byte> Funds { get; set; }

    public void GiveUp()
    {
        writer = null;
        pieces.Clear();
    }

    public void Add(Action<ByteWriter> save)
    {
        try
        {
            if (writer is not null)
                save(writer);
        }
        catch (Exception error) when (error is OverflowException or OutOfMemoryException)
        {
            GiveUp();
        }
    }

    /// <summary>Adds bytes that will never change, so that no stage spends its time on copying them.</summary>
    private void Share(ReadOnlyMemory<byte> bytes)
    {
        if (writer is null)
            return;
        pieces.Add(writer.Written[writtenInPieces..]);
        pieces.Add(bytes);
        writtenInPieces = writer.Length;
    }

    public void AddInstruments()
    {
        Add(bytes =>
        {
            bytes.Signed(Instruments.Length);
            foreach (var state in Instruments)
            {
                bytes.Signed(state.Length);
                Share(state);
            }
        });
        Instruments = [];
    }

    /// <summary>For an exchange without sessions: no account, no number given, and no session.</summary>
    public void AddNoSessions() => Add(bytes => bytes.Raw([0, 0, 0]));

    public byte[] ToArray()
    {
        byte[] state = [];
        if (HasLongSymbols)
            Add(bytes => bytes.Byte(LongSymbolsMark));
        if (HasPhases || Rules.HasDayTerms)
        {
            Add(bytes => bytes.Byte(DayMark));
            Add(Rules.WriteDayTerms);
        }
        Share(Amendments);
        Share(Funds);
        Add(_ => state = Join());
        GiveUp();
        return state;
    }

    private byte[] Join()
    {
        var (whole, at) = (GC.AllocateUninitializedArray<byte>(pieces.Sum(piece => piece.Length)), 0);
        foreach (var piece in pieces)
        {
            piece.CopyTo(whole.AsMemory(at));
            at += piece.Length;
        }
        return whole;
    }
}

/// <summary>What a copy of the state is for. All have the same layout.</summary>
internal enum StateForm
{
    /// <summary>To start from.</summary>
    Snapshot,

    /// <summary>As release 0.1.0 had it: with the latest reports, less their explanations.</summary>
    Hash,

    /// <summary>Without the ids of finished orders, which can far outweigh the books.</summary>
    Checkpoint,
}
