using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Durability;

/// <summary>
/// Brings a new pipeline up to date. Recovery is replay: stored batches take the same path as live ones.
/// </summary>
internal static class Recovery
{
    /// <summary>
    /// What reading back an entry, or a batch of one, costs: about as much as replaying so many commands.
    /// </summary>
    public const int BatchWeight = 50;

    /// <summary>Replays the entries after a position, and returns the position of the last.</summary>
    public static async Task<long> ReplayAsync(IJournal journal, long position, Inlet inlet)
    {
        await foreach (var entry in journal.ReadAsync(position).ConfigureAwait(false))
            await SendAsync(entry, ++position, inlet).ConfigureAwait(false);
        await inlet.DrainAsync().ConfigureAwait(false);
        return position;
    }

    public static async ValueTask SendAsync(byte[] entry, long position, Inlet inlet)
    {
        for (var offset = 0; offset < entry.Length;)
        {
            var batch = await inlet.TakeAsync().ConfigureAwait(false);
            offset += Read(entry.AsSpan(offset), batch, position);
            inlet.Send(batch);
        }
    }

    /// <summary>
    /// Applies the configured rules and returns that as a journal entry. It runs before it is written, so that rules
    /// which conflict with open orders stop the start and leave the journal as it was.
    /// </summary>
    public static async Task<byte[]> StartAsync(TradingRules rules, Inlet inlet)
    {
        var batch = await inlet.TakeAsync().ConfigureAwait(false);
        batch.Directives.Add(new HostStarted(rules));
        batch.ReplayTime = 0;
        var entry = new ByteWriter();
        BatchCodec.Write(entry, new SequencedBatch { Input = batch });
        inlet.Send(batch);
        await inlet.DrainAsync().ConfigureAwait(false);
        return entry.Written.ToArray();
    }

    /// <summary>An entry that changes nothing.</summary>
    public static byte[] Fence()
    {
        var (batch, entry) = (new CommandBatch(new SymbolTable()), new ByteWriter());
        batch.Add(new PackedCommand { Kind = CommandKind.Tick });
        BatchCodec.Write(entry, new SequencedBatch { Input = batch });
        return entry.Written.ToArray();
    }

    /// <summary>Fills a batch from what is left of an entry, and returns how many bytes it took.</summary>
    public static int Read(ReadOnlySpan<byte> bytes, CommandBatch batch, long position)
    {
        try
        {
            var length = BatchCodec.Read(bytes, batch);
            batch.SharesEntryWithNext = length < bytes.Length;
            return length;
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"journal entry {position} cannot be replayed: {error.Message}", error);
        }
    }
}
