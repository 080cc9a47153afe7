namespace ActorExchange.Protocol;

/// <summary>
/// A message for the exchange's actor, for use with Akka's own <c>Tell</c> and <c>Ask</c>. Akka.Remote delivers it and
/// its reply at most once. Any request may be answered with a <see cref="Refusal"/>.
/// </summary>
public abstract record Request
{
    private protected Request(string account) => Account = account;

    /// <summary>The account to act as.</summary>
    public string Account { get; }

    /// <summary>The account's key. A sandbox needs none. It has no getter, so that it stays out of logs.</summary>
    public string? Key
    {
        init => Secret = value ?? "";
    }

    internal string Secret { get; private init; } = "";
}

/// <summary>Runs a command. The reply is an <see cref="Answer"/> with the reports that it caused.</summary>
/// <param name="Account">The account to act as.</param>
/// <param name="Command">What to do.</param>
public sealed record CommandRequest(string Account, Command Command) : Request(Account);

/// <summary>Reads the account's reports, such as later fills. The reply is an <see cref="Answer"/>.</summary>
/// <param name="Account">The account to act as.</param>
/// <param name="After">The <see cref="Report.Sequence"/> of the last report already read, or 0.</param>
public sealed record ReportsRequest(string Account, long After) : Request(Account)
{
    /// <summary>In a cluster, the <see cref="Report.Partition"/> whose reports to read.</summary>
    public int Partition { get; init; }
}

/// <summary>Reads the best 1,000 levels on each side of a book. The reply is a <see cref="Depth"/>.</summary>
/// <param name="Account">The account to act as.</param>
/// <param name="Symbol">The instrument.</param>
public sealed record DepthRequest(string Account, string Symbol) : Request(Account);

/// <summary>Reads an account's balances. The reply is a <see cref="Balances"/>.</summary>
/// <param name="Account">The account to act as.</param>
public sealed record BalancesRequest(string Account) : Request(Account)
{
    /// <summary>Whose balances to read, if not its own. Another's need an operator.</summary>
    public string? Holder { get; init; }
}

/// <summary>The reply to a request for balances.</summary>
/// <param name="All">Each that is not empty, by the asset's name.</param>
public sealed record Balances(IReadOnlyList<Balance> All);

/// <summary>The reply to a request for reports, or to a command.</summary>
/// <param name="Reports">The first 1,000 at most. A <see cref="ReportsRequest"/> reads on from the last.</param>
public sealed record Answer(IReadOnlyList<Report> Reports)
{
    internal const int MaxRows = 1000;

    // At their largest, this many reports with long symbols still fit Akka.Remote's frame.
    private const int MaxRowsWithLongSymbols = 990;

    // Likewise with fees or names, which may fill a record.
    private const int MaxRowsWithFunds = 450;

    internal static Answer OfFirst(IReadOnlyList<Report> reports)
    {
        if (reports.Take(MaxRows).Any(report => report.Fee is not null || report.Balance is not null))
            return new([.. reports.Take(MaxRowsWithFunds)]);
        var hasLongSymbols = reports.Take(MaxRows).Any(report => Packed.Symbol.From(report.Symbol).IsLong);
        return new([.. reports.Take(hasLongSymbols ? MaxRowsWithLongSymbols : MaxRows)]);
    }
}

/// <summary>The reply to a request that was not carried out.</summary>
/// <param name="Error">The kind of cause.</param>
/// <param name="Cause">The cause, in one line for a person.</param>
public sealed record Refusal(ExchangeError Error, string Cause);
