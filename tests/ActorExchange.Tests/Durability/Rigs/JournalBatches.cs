using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Tests.Durability;

internal static class JournalBatches
{
    public static IEnumerable<PackedCommand> Unpacked(this CommandBatch batch) =>
        Enumerable.Range(0, batch.Count).Select(batch.Unpack);

    /// <summary>Decodes a journal's batches into one that is reused, with no exchange.</summary>
    public static async IAsyncEnumerable<CommandBatch> BatchesAsync(this IJournal journal, long after = 0)
    {
        var batch = new CommandBatch(new SymbolTable());
        await foreach (var entry in journal.ReadAsync(after))
        {
            for (var offset = 0; offset < entry.Length; batch.Clear())
            {
                offset += BatchCodec.Read(entry.AsSpan(offset), batch);
                yield return batch;
            }
        }
    }
}
