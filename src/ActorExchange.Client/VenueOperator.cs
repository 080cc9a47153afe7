using ActorExchange.Client.Sessions;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Client;

/// <summary>
/// Changes the accounts, assets and instruments of a running exchange. A change comes after the session's earlier
/// commands, and is in the journal and in force when its call returns.
/// </summary>
/// <remarks>
/// A refused call throws an <see cref="ExchangeException"/>, and changes nothing. Cancelling a call stops the waiting,
/// but not the change.
/// </remarks>
public sealed class VenueOperator
{
    private readonly DeskQueries desk;

    internal VenueOperator(ISession session) => desk = new DeskQueries(session);

    /// <summary>Every account, by name.</summary>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<IReadOnlyList<AccountStatus>> GetAccountsAsync(CancellationToken cancellation = default) =>
        await desk.RowsAsync(QueryKind.GetAccounts, AccountCodec.Read, cancellation).ConfigureAwait(false);

    /// <summary>Adds an account, and returns its key. The exchange gets only the key's hash.</summary>
    /// <param name="account">Its name.</param>
    /// <param name="isOperator">Whether it may halt, move money and change the venue.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<string> AddAccountAsync(
        string account, bool isOperator = false, CancellationToken cancellation = default) =>
        IssueKeyAsync(ChangeKind.AddAccount, account, isOperator, cancellation);

    /// <summary>Gives an account a new key, which it returns, and ends the sessions of the old one.</summary>
    /// <param name="account">Its name.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<string> ReplaceKeyAsync(string account, CancellationToken cancellation = default) =>
        IssueKeyAsync(ChangeKind.ReplaceKey, account, isOperator: null, cancellation);

    /// <summary>Leaves an account without a key, and ends its sessions. Its orders and balances stay.</summary>
    /// <param name="account">Its name.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task RevokeKeyAsync(string account, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.RevokeKey, account, [], cancellation);

    /// <summary>Removes an account's orders, and rejects new ones. It can still log in and read.</summary>
    /// <param name="account">Its name.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task SuspendAsync(string account, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.Suspend, account, [], cancellation);

    /// <summary>Lets a suspended account trade again.</summary>
    /// <param name="account">Its name.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task ReinstateAsync(string account, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.Reinstate, account, [], cancellation);

    /// <summary>Replaces all of an account's limits. It removes no order.</summary>
    /// <param name="account">Its name.</param>
    /// <param name="limits">What it is allowed from now on.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task SetLimitsAsync(string account, AccountLimits limits, CancellationToken cancellation = default)
    {
        var values = Change.ValuesOf(
            ("open-orders", OrOff(limits.OpenOrders)),
            ("order-value", OrOff(limits.OrderValue)),
            ("commands-per-second", OrOff(limits.CommandsPerSecond)));
        return ChangeAsync(ChangeKind.SetLimits, account, values, cancellation);

        static object OrOff(object? limit) => limit ?? Change.Off;
    }

    /// <summary>Adds something that accounts can hold.</summary>
    /// <param name="asset">Its name and decimals.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task AddAssetAsync(Asset asset, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.AddAsset, asset.Name, Change.ValuesOf(("decimals", asset.Decimals)), cancellation);

    /// <summary>Lists a new instrument, or one that was delisted.</summary>
    /// <param name="symbol">Its name.</param>
    /// <param name="terms">Whatever differs from the defaults.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task ListInstrumentAsync(string symbol, InstrumentTerms terms, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.ListInstrument, symbol, terms.ToValues(), cancellation);

    /// <summary>Changes a listed instrument, such as its fees. It is refused if an open order would not fit.</summary>
    /// <param name="symbol">Its name.</param>
    /// <param name="terms">Whatever is to change.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task ChangeInstrumentAsync(string symbol, InstrumentTerms terms, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.ChangeInstrument, symbol, terms.ToValues(), cancellation);

    /// <summary>Removes an instrument's orders, and rejects new ones until it is listed again.</summary>
    /// <param name="symbol">Its name.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task DelistInstrumentAsync(string symbol, CancellationToken cancellation = default) =>
        ChangeAsync(ChangeKind.DelistInstrument, symbol, [], cancellation);

    internal Task ChangeAsync(
        ChangeKind kind, string name, Dictionary<string, string> values, CancellationToken cancellation) =>
        desk.ChangeAsync(new Change(kind, name, values), cancellation);

    private async Task<string> IssueKeyAsync(
        ChangeKind kind, string account, bool? isOperator, CancellationToken cancellation)
    {
        var key = Keys.New();
        var values = Change.ValuesOf(("key-hash", Keys.Hash(key)), ("operator", isOperator));
        await ChangeAsync(kind, account, values, cancellation).ConfigureAwait(false);
        return key;
    }
}
