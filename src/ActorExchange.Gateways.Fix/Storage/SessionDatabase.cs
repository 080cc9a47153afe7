using System.IO.Hashing;
using System.Text.Json;
using System.Text.Json.Serialization;
using ActorExchange.Persistence;

namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>
/// One session's tables, in SQLite or PostgreSQL, always inside a transaction. A condition is SQL that reads the same
/// in both, and its parameters are <c>$1</c>, <c>$2</c> and so on. Disposing it drops what was not committed.
/// </summary>
internal abstract class SessionDatabase(string name) : IDisposable
{
    public const string Everything = "TRUE";

    private static readonly JsonSerializerOptions Json = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly Dictionary<(Verb, Table, string), string> statements = [];

    private enum Verb
    {
        Insert,
        Put,
        Rewrite,
        Delete,
        Read,
    }

    /// <summary>What messages call it.</summary>
    public string Name => name;

    /// <summary>What an operator can do about a session that is refused.</summary>
    public abstract string Remedy { get; }

    public abstract bool NeedsCommit { get; }

    /// <summary>Kept for the commit, since QuickFIX/n swallows some of what its store throws.</summary>
    protected StoreException? Failure { get; set; }

    public static byte[] Seal<T>(T record)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(record, Json);
        return [.. json, .. Crc32.Hash(json)];
    }

    /// <summary>Adds a row, which must be new.</summary>
    public void Insert(Table table, params object?[] row) => Change(Statement(Verb.Insert, table), row);

    /// <summary>Adds a row, in place of any with the same key.</summary>
    public void Put(Table table, params object?[] row) => Change(Statement(Verb.Put, table), row);

    /// <summary>Changes the record under a key, if there is one.</summary>
    public void Rewrite(Table table, object key, byte[] data) => Change(Statement(Verb.Rewrite, table), [key, data]);

    public void Delete(Table table, string condition, params object?[] values) =>
        Change(Statement(Verb.Delete, table, condition), values);

    /// <summary>The records that meet a condition, which may end in an order or a limit.</summary>
    public List<T> Read<T>(Table table, string condition, params object?[] values) =>
        Query(Statement(Verb.Read, table, condition), values)
            .ConvertAll(data => JsonSerializer.Deserialize<T>(Unseal(data), Json)!);

    /// <summary>The lowest and highest of a table's numbers, or 1 and 0 if it is empty.</summary>
    public (long First, long Last) Numbers(Table table) =>
        (Number("coalesce(min(number), 1)", table), Number("coalesce(max(number), 0)", table));

    /// <summary>What follows FROM to name the session's rows, up to where a condition goes.</summary>
    public string RowsOf(Table table) => $"{NameOf(table)} AS {table.Name} {Where}";

    /// <summary>Returns once the changes are on the disk.</summary>
    public abstract void Commit();

    public abstract void Dispose();

    protected abstract string Where { get; }

    protected abstract string NameOf(Table table);

    protected abstract string InsertInto(Table table, bool replaces);

    protected abstract void Change(string sql, object?[] values);

    /// <summary>The first column of each row.</summary>
    protected abstract List<object> Query(string sql, object?[] values);

    protected ReadOnlySpan<byte> Unseal(object data) =>
        data is byte[] { Length: > sizeof(uint) } bytes
        && bytes.AsSpan().EndsWith(Crc32.Hash(bytes.AsSpan(..^sizeof(uint))))
            ? bytes.AsSpan(..^sizeof(uint))
            : throw (Failure = new StoreException(Name, "is damaged: a record does not match its checksum"));

    private long Number(string which, Table table) =>
        (long)Query($"SELECT {which} FROM {RowsOf(table)} {Everything}", [])[0];

    private string Statement(Verb verb, Table table, string condition = "")
    {
        if (statements.TryGetValue((verb, table, condition), out var known))
            return known;
        return statements[(verb, table, condition)] = verb switch
        {
            Verb.Insert or Verb.Put => InsertInto(table, replaces: verb == Verb.Put),
            Verb.Rewrite => $"UPDATE {NameOf(table)} SET data = $2 {Where} {table.Key} = $1",
            Verb.Delete => $"DELETE FROM {RowsOf(table)} {condition}",
            _ => $"SELECT data FROM {RowsOf(table)} {condition}",
        };
    }
}
