namespace ActorExchange.Actors.Sessions;

/// <summary>An account that has logged in at least once, and the links that read its reports now.</summary>
internal sealed class Account(int number, string name)
{
    public int Number => number;

    public string Name => name;

    public ReportLog Log { get; } = new();

    public List<Link> Readers { get; } = [];

    /// <summary>Whether the current batch has added to its log.</summary>
    public bool HasNews { get; set; }
}
