using System.Runtime.CompilerServices;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Client.Sessions;

/// <summary>Reads and follows an account's balances, after every command that the session has sent.</summary>
internal sealed class BalanceQueries(ISession session)
{
    private ClientSession Ledger => session.For(Partition.OfLedger);

    public async Task<IReadOnlyList<Balance>> GetAsync(string? holder, CancellationToken cancellation)
    {
        var request = Request(QueryKind.GetBalances, holder);
        await session.FlushAsync().WaitAsync(cancellation).ConfigureAwait(false);
        var pages = await Ledger.Feeds.QueryAsync(request, cancellation).ConfigureAwait(false);
        return [.. pages.SelectMany(page => BalanceCodec.ReadAll(page.Span))];
    }

    public async IAsyncEnumerable<IReadOnlyList<Balance>> WatchAsync(
        string? holder, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = Request(QueryKind.WatchBalances, holder);
        await session.FlushAsync().WaitAsync(cancellation).ConfigureAwait(false);
        do
        {
            var balances = new SortedDictionary<string, Balance>(StringComparer.Ordinal);
            await foreach (var page in Ledger.Feeds.ReadAsync(request, cancellation).ConfigureAwait(false))
            {
                foreach (var balance in BalanceCodec.ReadAll(page.Bytes.Span))
                    balances[balance.Asset] = balance;
                if (page.Kind != PageKind.Rows)
                    yield return [.. balances.Values.Where(balance => balance != new Balance(balance.Asset, 0, 0, 0))];
            }
            await Task.Delay(Feeds.PauseAfterLapse, cancellation).ConfigureAwait(false);
        }
        while (!Ledger.Ended.IsCompleted);
    }

    private OpenFeed Request(QueryKind query, string? account) => AccountName.IsValid(account ??= session.Account)
        ? new OpenFeed(0, query, default, 0) { Holder = account }
        : throw new ArgumentException(AccountName.Rule, nameof(account));
}
