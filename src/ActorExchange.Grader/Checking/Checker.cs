using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Checking;

/// <summary>Decides whether an output, sorted by time, is a history that one book could have produced.</summary>
/// <remarks>
/// The output leaves two things open: the order of lines with one time, and whose cancel an X line answers. So this
/// is a depth-first search. It tries the likeliest reading first, and usually never takes a step back.
/// </remarks>
internal sealed class Checker
{
    private const int BaseRetries = 1_000_000;
    private const int RetriesPerLine = 4;

    private readonly Ledger ledger;
    private readonly Rules rules;

    // The first path.Count of these are the history so far. The others follow by time, then as printed.
    private readonly OutputLine[] lines;
    private readonly Stack<(Choice Choice, SentCommand Command)> path;
    private long retriesLeft;

    private Checker(Script script, IReadOnlyList<OutputLine> output, CheckOptions options)
    {
        ledger = new Ledger(script, options);
        rules = new Rules(ledger, options);
        lines = [.. output];
        if (lines.Zip(lines.Skip(1)).Any(pair => pair.First.Time > pair.Second.Time))
            Array.Sort(lines, (left, right) => (left.Time, left.Number).CompareTo((right.Time, right.Number)));
        path = new(lines.Length);
        retriesLeft = BaseRetries + (long)RetriesPerLine * lines.Length;
        if (ledger.HasRivalCancels)
            CancelDeadlines.Assign(ledger.Commands, lines);
    }

    public static Verdict Check(Script script, IReadOnlyList<OutputLine> output, CheckOptions options)
    {
        var checker = new Checker(script, output, options);
        return (checker.Search() ?? checker.FindUnanswered()) is { } violation
            ? new Verdict(violation, output.Count)
            : new Verdict(null, output.Count, checker.ledger.RestingOrders);
    }

    // Of all dead ends, the furthest is the one to report.
    private Violation? Search()
    {
        (int Depth, Violation? Violation) furthest = (-1, null);
        var from = default(Choice);
        while (path.Count < lines.Length)
        {
            if (TryStep(from))
            {
                from = default;
                continue;
            }

            if (path.Count > furthest.Depth)
                furthest = (path.Count, Explain(lines[path.Count]));
            if (path.Count == 0 || --retriesLeft <= 0)
                return furthest.Violation;
            from = StepBack();
        }

        return null;
    }

    private bool TryStep(Choice from)
    {
        var ahead = lines.AsSpan(path.Count);
        for (var (offset, candidate) = from; IsWorthTrying(ahead, offset); offset++, candidate = 0, retriesLeft--)
        {
            var line = ahead[offset];
            for (var commands = ledger.Candidates(line); candidate < commands.Length; candidate++)
            {
                if (rules.Check(line, commands[candidate]) is not null)
                    continue;
                ledger.Apply(line, commands[candidate]);
                path.Push((new Choice(offset, candidate), commands[candidate]));
                ahead[..offset].CopyTo(ahead[1..]);
                ahead[0] = line;
                return true;
            }
        }

        return false;
    }

    private bool IsWorthTrying(ReadOnlySpan<OutputLine> ahead, int offset) =>
        offset == 0 || (offset < ahead.Length && ahead[offset].Time == ahead[0].Time && retriesLeft > 0);

    /// <summary>Undoes the last step and returns the choice to try in its place.</summary>
    private Choice StepBack()
    {
        var (choice, command) = path.Pop();
        var ahead = lines.AsSpan(path.Count);
        var line = ahead[0];
        ledger.Undo(line, command);
        ahead.Slice(1, choice.Offset).CopyTo(ahead);
        ahead[choice.Offset] = line;
        return choice with { Candidate = choice.Candidate + 1 };
    }

    private Violation Explain(in OutputLine line)
    {
        var sent = ledger.Candidates(line).FirstOrDefault();
        var violation = sent is null
            ? new(Rule.KnownCommand, $"the script sends no {(line.AnswersCancel ? "cancel of " : "")}order {line.Id}")
            : rules.Check(line, sent)!;
        return violation with { Output = line, Command = sent?.Command, Book = BookOf(line.Id) };
    }

    private Violation? FindUnanswered()
    {
        var open = ledger.Commands.FindAll(sent => !sent.IsAnswered);
        return open is [{ Command: var first }, ..]
            ? new(Rule.AllAnswered, $"no full answer to {open.Count} of {ledger.Commands.Count} commands")
            {
                Command = first,
                Book = BookOf(first.Id),
            }
            : null;
    }

    private string? BookOf(uint id) => ledger.Order(id)?.Book.ToString();

    /// <summary>Which line comes next, counted among those left, and which of its candidates it answers.</summary>
    private readonly record struct Choice(int Offset, int Candidate);
}
