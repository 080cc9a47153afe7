using ActorExchange.Actors.History;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors;

/// <summary>The hash of a state covers each account's latest reports, which a snapshot leaves to the history.</summary>
internal static class HashedReports
{
    /// <summary>False if the history does not have them, so that only the whole journal can give them.</summary>
    public static async Task<bool> TryRestoreAsync(PartitionState state, ExchangeParts parts)
    {
        var (store, head) = (parts.Journal!.History, (Head?)null);
        try
        {
            for (var account = 1; account <= state.Sessions.AccountCount; account++)
            {
                var (log, records) = (state.Sessions[account].Log, new ByteWriter());
                var start = Math.Max(0, log.Last - parts.ReportLimits.Hashed);
                if (start >= log.KeptAfter)
                    continue;
                if ((head ??= (await Head.LoadAsync(store, parts.Journal).ConfigureAwait(false))?.Head) is null)
                    return false;
                var stored = new StoredReports(new Reading(store, budget: long.MaxValue), account, () => 0);
                for (var after = start; after < log.Last;)
                {
                    foreach (var packet in await stored.AfterAsync(after, log.Last).ConfigureAwait(false))
                    {
                        records.Raw(packet.Bytes.Span);
                        after += packet.Count;
                    }
                }
                var reader = new ByteReader(records.Written.Span);
                log.Load(start, (int)(log.Last - start), ref reader);
            }
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ExchangeException)
        {
            return false;
        }
    }
}
