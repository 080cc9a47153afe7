using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.History;

/// <summary>How far a journal has been read. Entries are written whole, but run one batch at a time.</summary>
/// <param name="Entries">How many whole entries.</param>
/// <param name="Batches">How many batches of the next.</param>
internal readonly record struct JournalPlace(long Entries, int Batches = 0)
{
    /// <summary>The position of the last entry that it has any of.</summary>
    public long LastEntry => Batches == 0 ? Entries : Entries + 1;

    public bool IsBefore(JournalPlace other) => (Entries, Batches).CompareTo((other.Entries, other.Batches)) < 0;
}

/// <summary>What one batch adds to the history. A replay gives the same as the live run did.</summary>
/// <param name="From">The place before the batch.</param>
/// <param name="To">The place after it.</param>
/// <param name="Time">The batch's.</param>
/// <param name="Commands">How many it had.</param>
/// <param name="Reports">Each account's, as they are sent.</param>
/// <param name="Notes">What reports do not tell: see <see cref="Note"/>.</param>
internal sealed record Extract(
    JournalPlace From, JournalPlace To, long Time, int Commands, (int Account, Reports Run)[] Reports,
    ReadOnlyMemory<byte>[] Notes)
{
    private const int Overhead = 200;

    /// <summary>About the memory that it holds.</summary>
    public long Bytes { get; } = Overhead
        + Reports.Sum(one => Overhead + (long)one.Run.Bytes.Length) + Notes.Sum(notes => (long)notes.Length);
}

internal enum Note : byte
{
    /// <summary>
    /// The account, the sequence of the first report of its answer, and the command as a record. That is empty for an
    /// order without options which simply rests, since the report then tells all.
    /// </summary>
    Order,

    /// <summary>The symbol, and the trade as a record. The Unix socket's trades are in no account's reports.</summary>
    Trade,

    /// <summary>How many new orders of the batch came before one that repeated an id.</summary>
    RepeatedId,
}
