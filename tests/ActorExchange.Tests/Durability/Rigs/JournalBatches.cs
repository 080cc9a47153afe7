using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;

namespace ActorExchange.Tests.Durability;

internal static class JournalBatches
{
    /// <summary>Decodes a journal's batches into one that is reused, with no exchange.</summary>
    public static async IAsyncEnumerable<Batch> BatchesAsync(this IJournal journal, long after = 0)
    {
        var batch = new Batch(new Inlet(new Stages(CancellationToken.None), size: 0));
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
