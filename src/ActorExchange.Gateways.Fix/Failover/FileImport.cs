using ActorExchange.Actors.Access;
using ActorExchange.Gateways.Fix.Sessions;
using ActorExchange.Gateways.Fix.Storage;
using ActorExchange.Gateways.Fix.Storage.Shared;
using ActorExchange.Persistence;
using Serilog;

namespace ActorExchange.Gateways.Fix.Failover;

/// <summary>
/// Moves a session's file, which a single host or a node of the first release has left, into PostgreSQL. Every such
/// node had a file for each session, so the one that has been put to most use wins, whenever it comes.
/// </summary>
internal static class FileImport
{
    private enum Use
    {
        None,

        /// <summary>A Logon was answered, but refused or numbered for another copy of the session.</summary>
        Tried,
        LoggedOn,
        Traded,
    }

    /// <exception cref="StoreException">The file is refused, and is left as it was.</exception>
    public static async Task RunAsync(
        Counterparty party, FixSettings settings, string dataPath, ConnectionStock stock, ExchangeAccess exchange)
    {
        var path = SessionFormat.PathOf(dataPath, party.CompId);
        if (!File.Exists(path) && !File.Exists(path + "-wal"))
            return;
        using (var file = SessionFormat.Open(dataPath, party.CompId))
        using (var rows = new SessionRows(stock, party.CompId))
        {
            var store = new SessionStore(file, party, settings);
            var use = UseOf(store.State);
            if (IsWanted())
            {
                // While a file that does not match the journal can still be refused by its name.
                rows.Commit();
                await (await ExchangeLink.ConnectAsync(exchange, party, store, () => { })).DisposeAsync();
            }
            if (rows.TryTake(IsWanted))
            {
                Copy(file, rows);
                Log.Information("{File:l} has been moved into {Database:l}", path, stock.Name);
            }
            else if (use > Use.Tried)
            {
                Log.Warning(
                    "{File:l} is ignored, since the cluster has that session. Delete the file, or to use it instead, "
                    + "delete the session's row of exchange_fix_sessions and start this node again",
                    path);
                return;
            }

            bool IsWanted() => use > UseOf(Counters.Load(rows, settings.CompId, party));
        }

        // Or a single host, started here later, would send under numbers that the cluster has used.
        File.Move(path, path + ".moved", overwrite: true);
    }

    private static Use UseOf(Counters state) => state switch
    {
        { Requests: > 0 } => Use.Traded,
        { NextIncoming: > 1 } => Use.LoggedOn,
        { NextOutgoing: > 1 } => Use.Tried,
        _ => Use.None,
    };

    private static void Copy(SessionFile file, SessionRows rows)
    {
        foreach (var table in Table.All)
        {
            rows.Delete(table, SessionDatabase.Everything);
            file.CopyTo(rows, table);
        }
        rows.Release();
    }
}
