using System.Diagnostics;
using System.Text;
using ActorExchange.Persistence;

namespace ActorExchange.Gateways.Fix.Storage.Shared;

/// <summary>A cluster's session, in PostgreSQL. Any node may read it, and must take it before it changes it.</summary>
internal sealed class SessionRows : SessionDatabase
{
    // Stands for the parameter that comes after a statement's own.
    private const string Session = "$session";

    private readonly Dictionary<string, string> numbered = [];
    private readonly Transaction transaction;
    private readonly string compId;
    private bool isTaken;
    private long committedAt;

    /// <exception cref="StoreException">The tables are of a newer format, or cannot be reached.</exception>
    public SessionRows(ConnectionStock stock, string compId)
        : base($"FIX session {compId} in {stock.Name}")
    {
        (this.compId, transaction) = (compId, new Transaction(stock, Name));
        try
        {
            SharedFormat.Check(transaction, stock.Name);
            Lease = Lease.Read(transaction, compId);
            transaction.Commit();
        }
        finally
        {
            transaction.Dispose();
        }
    }

    public Lease Lease { get; private set; }

    public override string Remedy => "delete its row of exchange_fix_sessions to start the session afresh";

    /// <summary>Also after a read, which holds the lock, and now and then to renew the lease.</summary>
    public override bool NeedsCommit =>
        transaction.IsOpen || Failure is not null || Stopwatch.GetElapsedTime(committedAt) > Lease.RenewalInterval;

    protected override string Where => $"WHERE session = {Session} AND";

    /// <summary>
    /// Takes the session, as of the next commit, if it is wanted. That is asked first without the lock, so that an
    /// owner is not disturbed for nothing, and again once nobody else can change the answer.
    /// </summary>
    public bool TryTake(Func<bool> isWanted)
    {
        if (isWanted())
        {
            Lease.Seize(transaction);
            var (seized, current) = (Lease, Lease.Read(transaction, compId));
            Lease = current.Session == seized.Session ? current : throw new StoreException(Name, "has been deleted");
            isTaken = isWanted();
        }
        if (isTaken)
            Lease = Lease.Take(transaction);
        else
            transaction.Commit();
        return isTaken;
    }

    /// <summary>Commits, and leaves the session to any node.</summary>
    public void Release()
    {
        Run(() => Lease.End(transaction));
        Commit();
    }

    public override void Commit()
    {
        Run(transaction.Commit);
        committedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>It holds nothing but a transaction, so it can still be released afterwards.</summary>
    public override void Dispose() => transaction.Dispose();

    protected override string NameOf(Table table) => $"exchange_fix_{table.Name}";

    protected override string InsertInto(Table table, bool replaces)
    {
        var insert = $"INSERT INTO {NameOf(table)} VALUES ({Session}, {table.Parameters})";
        var others = table.Columns.Except([table.Key]).Select(column => $"{column} = excluded.{column}");
        return replaces
            ? $"{insert} ON CONFLICT (session, {table.Key}) DO UPDATE SET {string.Join(", ", others)}"
            : insert;
    }

    protected override void Change(string sql, object?[] values)
    {
        if (!isTaken)
            throw new InvalidOperationException("The session has not been taken.");
        Run(() => transaction.Queue(Numbered(sql, values), Bound(values)));
    }

    protected override List<object> Query(string sql, object?[] values)
    {
        List<object[]> rows = [];
        Run(() => rows = transaction.Query(Numbered(sql, values), Bound(values)));
        return rows.ConvertAll(row => row[0]);
    }

    private string Numbered(string sql, object?[] values) => numbered.TryGetValue(sql, out var known)
        ? known
        : numbered[sql] = sql.Replace(Session, $"${values.Length + 1}", StringComparison.Ordinal);

    private object?[] Bound(object?[] values) =>
        [.. values.Select(value => value is string text ? Encoding.UTF8.GetBytes(text) : value), Lease.Session];

    private void Run(Action work)
    {
        if (Failure is not null)
            throw Failure;
        try
        {
            if (isTaken && !transaction.IsOpen)
                Lease.Hold(transaction);
            work();
        }
        catch (StoreException error)
        {
            throw Failure =
                Lease.WasLost(error) ? new StoreException(Name, "has been taken by another node, or deleted") : error;
        }
    }
}
