using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Playback.Formats;

/// <summary>Picks the one instrument to play from those in a file: the one asked for, or else the only one.</summary>
internal sealed class SymbolChoice(string file, string? asked)
{
    private const int MaxListed = 10;

    private readonly List<string> seen = [];
    private bool isFound;

    /// <summary>Whether another symbol could still change the choice, or what an error says.</summary>
    public bool IsCurious => asked is null || (!isFound && seen.Count <= MaxListed);

    public bool Takes(string symbol)
    {
        if (IsCurious && !seen.Contains(symbol))
            seen.Add(symbol);
        if (asked is null && seen.Count > MaxListed)
            throw Several();
        var isChosen = symbol == (asked ?? seen[0]);
        isFound |= isChosen;
        return isChosen;
    }

    /// <summary>The choice, once the whole file is read.</summary>
    public string Finish() =>
        seen.Count == 0 ? throw new InputException($"{file}: has no orders")
        : !isFound ? throw new InputException($"{file}: has no {LineReader.Quote(asked)}; it has {Listed()}")
        : asked ?? (seen.Count == 1 ? seen[0] : throw Several());

    private InputException Several() =>
        new($"{file}: has several instruments, so choose one with --symbol: {Listed()}");

    private string Listed() =>
        string.Join(", ", seen.Take(MaxListed).Select(symbol => LineReader.Quote(symbol)))
        + (seen.Count > MaxListed ? " and more" : "");
}
