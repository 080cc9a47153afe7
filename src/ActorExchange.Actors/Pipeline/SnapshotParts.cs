using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Pipeline;

/// <summary>
/// A snapshot on its way through the stages, each of which adds its state in turn. A state that outgrows an array gives
/// no bytes at all, and never fails an actor.
/// </summary>
/// <param name="isForHash">Leaves out what explains rejections, which a snapshot of release 0.1.0 lacks.</param>
internal sealed class SnapshotParts(bool isForHash)
{
    /// <summary>Ends a snapshot that has long symbols, so that a release which would misread them refuses it.</summary>
    public const byte LongSymbolsMark = 1;

    /// <summary>Leads the ledger's part, which comes last of all.</summary>
    public const byte FundsMark = 2;

    private ByteWriter? writer = new();

    public bool IsForHash => isForHash;

    public bool IsOversized => writer is null;

    public bool HasLongSymbols { get; set; }

    /// <summary>By instrument number. Each instrument sets its own, in parallel with the others.</summary>
    public ReadOnlyMemory<byte>[] Instruments { get; set; } = [];

    /// <summary>The ledger's part, if it has anything to keep.</summary>
    public ReadOnlyMemory<byte> Funds { get; set; }

    public void GiveUp() => writer = null;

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

    public void AddInstruments()
    {
        Add(bytes =>
        {
            bytes.Signed(Instruments.Length);
            foreach (var state in Instruments)
                bytes.Bytes(state.Span);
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
        Add(bytes => bytes.Raw(Funds.Span));
        Add(bytes => state = bytes.Written.ToArray());
        writer = null;
        return state;
    }
}
