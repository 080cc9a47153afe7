using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Tests;

/// <summary>The protocol's rules on one list, to make right outputs that the checker had no part in.</summary>
internal sealed class ListExchange(bool anyClientMayCancel = false)
{
    private readonly List<(ScriptCommand Order, int Fills)> resting = [];

    public int Resting => resting.Count;

    /// <summary>The lines that answer a command, without their times.</summary>
    public List<string> Answer(ScriptCommand command)
    {
        if (!command.IsOrder)
        {
            var removed = this.resting.RemoveAll(resting =>
                resting.Order.Id == command.Id && (anyClientMayCancel || resting.Order.Client == command.Client));
            return [$"X {command.Id} {(removed > 0 ? 'A' : 'R')}"];
        }

        var lines = new List<string>();
        var sign = command.Verb == Verb.Buy ? 1 : -1;
        var reachable = this.resting
            .Where(resting => resting.Order.Symbol == command.Symbol && resting.Order.Verb != command.Verb)
            .Where(resting => sign * resting.Order.Price <= sign * command.Price)
            .OrderBy(resting => sign * resting.Order.Price);
        foreach (var (order, fills) in reachable.ToList().TakeWhile(_ => command.Count > 0))
        {
            var count = Math.Min(order.Count, command.Count);
            lines.Add($"E {order.Id} {command.Id} {fills + 1} {order.Price} {count}");
            command = command with { Count = command.Count - count };
            this.resting[this.resting.IndexOf((order, fills))] =
                (order with { Count = order.Count - count }, fills + 1);
        }

        this.resting.RemoveAll(resting => resting.Order.Count == 0);
        if (command.Count == 0)
            return lines;
        this.resting.Add((command, 0));
        return [.. lines, command.ToString()];
    }

    /// <summary>Answers a whole script, with its clients interleaved at random.</summary>
    public List<string> Answer(Script script, Random random)
    {
        var queues = script.Commands.GroupBy(command => command.Client)
            .ToDictionary(client => client.Key, client => new Queue<ScriptCommand>(client));
        var turns = script.Commands.Select(command => command.Client).ToArray();
        random.Shuffle(turns);
        return [.. turns.SelectMany(client => Answer(queues[client].Dequeue()))];
    }
}
