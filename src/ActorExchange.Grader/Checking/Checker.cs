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

    private readonly Ledger _ledger;
    private readonly Rules _rules;

    // The first _path.Count of these are the history so far. The others follow by time, then as printed.
    private readonly OutputLine[] _lines;
    private readonly Stack<(Choice Choice, SentCommand Command)> _path;
    private long _retriesLeft;

    private Checker(Script script, IReadOnlyList<OutputLine> output, CheckOptions options)
    {
        _ledger = new Ledger(script, options);
        _rules = new Rules(_ledger, options);
        _lines = [.. output];
        if (_lines.Zip(_lines.Skip(1)).Any(pair => pair.First.Time > pair.Second.Time))
            Array.Sort(_lines, (left, right) => (left.Time, left.Number).CompareTo((right.Time, right.Number)));
        _path = new(_lines.Length);
        _retriesLeft = BaseRetries + (long)RetriesPerLine * _lines.Length;
        if (_ledger.HasRivalCancels)
            CancelDeadlines.Assign(_ledger.Commands, _lines);
    }

    public static Verdict Check(Script script, IReadOnlyList<OutputLine> output, CheckOptions options)
    {
        var checker = new Checker(script, output, options);
        return (checker.Search() ?? checker.FindUnanswered()) is { } violation
            ? new Verdict(violation, output.Count)
            : new Verdict(null, output.Count, checker._ledger.RestingOrders);
    }

    // Of all dead ends, the furthest is the one to report.
    private Violation? Search()
    {
        (int Depth, Violation? Violation) furthest = (-1, null);
        var from = default(Choice);
        while (_path.Count < _lines.Length)
        {
            if (TryStep(from))
            {
                from = default;
                continue;
            }

            if (_path.Count > furthest.Depth)
                furthest = (_path.Count, Explain(_lines[_path.Count]));
            if (_path.Count == 0 || --_retriesLeft <= 0)
                return furthest.Violation;
            from = StepBack();
        }

        return null;
    }

    private bool TryStep(Choice from)
    {
        var ahead = _lines.AsSpan(_path.Count);
        for (var (offset, candidate) = from; IsWorthTrying(ahead, offset); offset++, candidate = 0, _retriesLeft--)
        {
            var line = ahead[offset];
            for (var commands = _ledger.Candidates(line); candidate < commands.Length; candidate++)
            {
                if (_rules.Check(line, commands[candidate]) is not null)
                    continue;
                _ledger.Apply(line, commands[candidate]);
                _path.Push((new Choice(offset, candidate), commands[candidate]));
                ahead[..offset].CopyTo(ahead[1..]);
                ahead[0] = line;
                return true;
            }
        }

        return false;
    }

    private bool IsWorthTrying(ReadOnlySpan<OutputLine> ahead, int offset) =>
        offset == 0 || (offset < ahead.Length && ahead[offset].Time == ahead[0].Time && _retriesLeft > 0);

    /// <summary>Undoes the last step and returns the choice to try in its place.</summary>
    private Choice StepBack()
    {
        var (choice, command) = _path.Pop();
        var ahead = _lines.AsSpan(_path.Count);
        var line = ahead[0];
        _ledger.Undo(line, command);
        ahead.Slice(1, choice.Offset).CopyTo(ahead);
        ahead[choice.Offset] = line;
        return choice with { Candidate = choice.Candidate + 1 };
    }

    private Violation Explain(in OutputLine line)
    {
        var sent = _ledger.Candidates(line).FirstOrDefault();
        var violation = sent is null
            ? new(Rule.KnownCommand, $"the script sends no {(line.AnswersCancel ? "cancel of " : "")}order {line.Id}")
            : _rules.Check(line, sent)!;
        return violation with { Output = line, Command = sent?.Command, Book = BookOf(line.Id) };
    }

    private Violation? FindUnanswered()
    {
        var open = _ledger.Commands.FindAll(sent => !sent.IsAnswered);
        return open is [{ Command: var first }, ..]
            ? new(Rule.AllAnswered, $"no full answer to {open.Count} of {_ledger.Commands.Count} commands")
            {
                Command = first,
                Book = BookOf(first.Id),
            }
            : null;
    }

    private string? BookOf(uint id) => _ledger.Order(id)?.Book.ToString();

    /// <summary>Which line comes next, counted among those left, and which of its candidates it answers.</summary>
    private readonly record struct Choice(int Offset, int Candidate);
}
