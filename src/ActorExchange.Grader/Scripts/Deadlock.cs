using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Scripts;

/// <summary>Walks a script's threads against an engine that answers at once, to see whether they can end.</summary>
internal sealed class Deadlock(Script script)
{
    private readonly int[] nextStep = new int[script.Threads.Count];
    private readonly int[] missing = [.. script.Barriers];
    private readonly HashSet<uint> sent = [];
    private readonly Dictionary<(StepKind, uint), List<int>> blocked = [];
    private readonly Stack<int> runnable = new(Enumerable.Range(0, script.Threads.Count));

    /// <summary>Throws <see cref="InputException"/> at the first wait that could never end.</summary>
    public static void Refuse(Script script) => new Deadlock(script).Walk();

    private void Walk()
    {
        while (runnable.TryPop(out var thread))
        {
            var steps = script.Threads[thread];
            while (nextStep[thread] < steps.Count && Passes(thread, steps[nextStep[thread]++]))
                continue;
        }

        // Threads meet barriers in the order of the file, so a deadlock always includes a wait.
        var stuck = this.blocked.Values.SelectMany(threads => threads)
            .Select(thread => (Thread: thread, Step: script.Threads[thread][nextStep[thread] - 1]))
            .Where(blocked => blocked.Step.Kind == StepKind.Wait)
            .OrderBy(blocked => (script.Orders.ContainsKey(blocked.Step.Value), blocked.Step.Line, blocked.Thread));
        foreach (var (thread, wait) in stuck)
        {
            var cause = script.Orders.TryGetValue(wait.Value, out var order)
                ? $"line {script.Commands[order].Place.Line} sends it, but the threads deadlock before that"
                : "no line sends it";
            throw new InputException(
                $"{script.Name}:{wait.Line}: thread {thread} would wait for order {wait.Value} for ever: {cause}");
        }
    }

    private bool Passes(int thread, Step step)
    {
        switch (step.Kind)
        {
            case StepKind.Send when script.Commands[(int)step.Value] is { IsOrder: true } order:
                sent.Add(order.Id);
                Release((StepKind.Wait, order.Id));
                return true;
            case StepKind.Barrier when --missing[step.Value] == 0:
                Release((StepKind.Barrier, step.Value));
                return true;
            case StepKind.Barrier:
            case StepKind.Wait when !sent.Contains(step.Value):
                blocked.TryAdd((step.Kind, step.Value), []);
                blocked[(step.Kind, step.Value)].Add(thread);
                return false;
            default:
                return true;
        }
    }

    private void Release((StepKind, uint) cause)
    {
        if (blocked.Remove(cause, out var threads))
            threads.ForEach(runnable.Push);
    }
}
