using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Scripts;

/// <summary>Collects the steps of a script, and refuses those that make no sense after the ones before.</summary>
internal sealed class ScriptBuilder
{
    private readonly List<List<Step>> threads = [];
    private readonly List<int?> clientOfThread = [];
    private readonly List<ScriptCommand> commands = [];
    private readonly Dictionary<uint, int> orders = [];
    private readonly List<int> barriers = [];
    private uint? start;
    private int clients;
    private int steps;

    public int AddThread(LineReader source)
    {
        if (threads.Count == Script.MaxThreads)
            throw source.Error($"at most {Script.MaxThreads} clients can run together");
        threads.Add([]);
        clientOfThread.Add(null);
        return threads.Count - 1;
    }

    public uint AddBarrier(int threads)
    {
        barriers.Add(threads);
        return (uint)barriers.Count - 1;
    }

    /// <summary>Holds a thread until every other that joins the start is there too.</summary>
    public void JoinStart(LineReader source, int thread)
    {
        start ??= AddBarrier(0);
        barriers[(int)start]++;
        Add(source, [thread], StepKind.Barrier, start.Value);
    }

    public void Connect(LineReader source, ReadOnlySpan<int> threads)
    {
        foreach (var thread in threads)
        {
            if (clientOfThread[thread] is not null)
                throw source.Error($"thread {thread} is already connected");
            clientOfThread[thread] = clients++;
        }

        Add(source, threads, StepKind.Connect);
    }

    public void Disconnect(LineReader source, ReadOnlySpan<int> threads)
    {
        foreach (var thread in threads)
        {
            if (clientOfThread[thread] is null)
                throw source.Error($"thread {thread} disconnects while it is not connected");
            clientOfThread[thread] = null;
        }

        Add(source, threads, StepKind.Disconnect);
    }

    public void Send(LineReader source, int thread, ScriptCommand command)
    {
        var place = new Place(source.Name, source.LineNumber);
        var client = clientOfThread[thread]
            ?? throw source.Error($"thread {thread} sends while it is not connected: connect it with 'o'");
        if (command.IsOrder && !orders.TryAdd(command.Id, commands.Count))
        {
            var first = commands[orders[command.Id]].Place;
            throw source.Error(first == place && this.start is null
                ? $"several threads would send order {command.Id}: start the line with one thread's number"
                : $"order id {command.Id} is already used at {first}");
        }

        Add(source, [thread], StepKind.Send, (uint)commands.Count);
        commands.Add(command with { Client = client, Place = place });
    }

    public void RequireOwner(LineReader source, int thread, uint id)
    {
        if (!orders.TryGetValue(id, out var order))
            throw source.Error($"thread {thread} cancels order {id}, which no earlier line sends");
        if (commands[order].Client != clientOfThread[thread])
        {
            var sent = commands[order].Place;
            throw source.Error($"thread {thread} cancels order {id}, which another connection sends at {sent}");
        }
    }

    public void Add(LineReader source, ReadOnlySpan<int> threads, StepKind kind, uint value = 0)
    {
        this.steps += threads.Length;
        if (this.steps > Script.MaxSteps)
            throw source.Error($"the clients have more than {Script.MaxSteps:N0} steps in all");
        foreach (var thread in threads)
            this.threads[thread].Add(new Step(kind, value, source.LineNumber));
    }

    public Script Build(string name) => new(name, threads, commands, orders, barriers);
}
