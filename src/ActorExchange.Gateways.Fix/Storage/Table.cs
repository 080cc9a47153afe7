namespace ActorExchange.Gateways.Fix.Storage;

/// <summary>
/// One of a session's tables. Its last column holds a record as JSON and then its CRC-32, so the records' property
/// names are part of the format.
/// </summary>
internal sealed class Table(string name, string key, params string[] columns)
{
    public static readonly Table State = new("state", key: "number", "number", "data");
    public static readonly Table Sent = new("sent", key: "number", "number", "sequence", "data");
    public static readonly Table Unsent = new("unsent", key: "number", "number", "data");
    public static readonly Table Requests = new("requests", key: "number", "number", "data");
    public static readonly Table Names = new("names", key: "name", "number", "name", "data");
    public static readonly Table Orders = new("orders", key: "number", "number", "id", "name", "finished", "data");
    public static readonly Table MassCancels = new("mass_cancels", key: "number", "number", "data");

    public static IReadOnlyList<Table> All { get; } = [State, Sent, Unsent, Requests, Names, Orders, MassCancels];

    public string Name => name;

    /// <summary>The column by which one row replaces another.</summary>
    public string Key => key;

    public IReadOnlyList<string> Columns => columns;

    /// <summary>One for each column: <c>$1, $2</c> and so on.</summary>
    public string Parameters => string.Join(", ", columns.Select((_, index) => $"${index + 1}"));
}
