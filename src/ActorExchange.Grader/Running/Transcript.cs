using ActorExchange.Grader.Checking;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Running;

/// <summary>Collects an engine's output and counts the answers in it. Judging them is the checker's job.</summary>
internal sealed class Transcript
{
    private readonly Script script;
    private readonly long[] unanswered;
    private readonly Dictionary<uint, TaskCompletionSource> awaited;
    private readonly TaskCompletionSource complete = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<uint, int> openCancels;
    private volatile int answers;

    public Transcript(Script script)
    {
        this.script = script;
        Lines = new(2 * script.Commands.Count + 1);
        unanswered = [.. script.Commands.Select(command => (long)command.Count)];
        openCancels = new(script.Commands.Where(command => !command.IsOrder).CountBy(command => command.Id));
        awaited = script.Threads.SelectMany(steps => steps).Where(step => step.Kind == StepKind.Wait)
            .DistinctBy(step => step.Value).ToDictionary(step => step.Value, _ => new TaskCompletionSource());
        if (script.Commands.Count == 0)
            complete.SetResult();
    }

    /// <summary>The lines so far. Only their count may be read before <see cref="Read"/> returns.</summary>
    public List<OutputLine> Lines { get; }

    /// <summary>How many commands have their last line.</summary>
    public int Answers => answers;

    /// <summary>Too long to be right: an order rests at most once, and each trade ends an order.</summary>
    public bool Overflowed => Lines.Count > 2L * script.Commands.Count;

    /// <summary>Completes when there are as many answers as commands.</summary>
    public Task Complete => complete.Task;

    /// <summary>Completes when an order that the script waits for has rested or fully filled.</summary>
    public Task Answered(uint id) => awaited[id].Task;

    /// <summary>Reads until the output ends or is beyond hope. Returns the fault of a malformed line.</summary>
    public Violation? Read(Stream output)
    {
        using var reader = new LineReader(output, "output");
        try
        {
            while (!Overflowed && reader.TryReadLine(out var text))
            {
                if (OutputLine.Parse(text, reader.LineNumber) is not { } line)
                    return Malformed(reader, $"is {LineReader.Quote(text)}, which is no B, S, E or X line");
                Record(line);
            }

            return null;
        }
        catch (InputException)
        {
            return Malformed(reader, $"is longer than {LineReader.MaxLineLength} characters");
        }
    }

    private static Violation Malformed(LineReader reader, string cause) =>
        new(Rule.LineFormat, $"output line {reader.LineNumber} {cause}");

    private void Record(in OutputLine line)
    {
        Lines.Add(line);
        if ((line.AnswersCancel ? FinishesCancel(line) : FinishesOrder(line)) && ++answers == script.Commands.Count)
            complete.SetResult();
    }

    private bool FinishesCancel(in OutputLine line) => openCancels.ContainsKey(line.Id) && openCancels[line.Id]-- > 0;

    // Counts are summed, because an engine may print an order's lines in another order than their times.
    private bool FinishesOrder(in OutputLine line)
    {
        if (!script.Orders.TryGetValue(line.Id, out var order) || unanswered[order] <= 0)
            return false;
        unanswered[order] -= line.Count;
        if (unanswered[order] > 0)
            return false;
        awaited.GetValueOrDefault(line.Id)?.SetResult();
        return true;
    }
}
