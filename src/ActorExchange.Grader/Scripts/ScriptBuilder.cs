using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Scripts;

/// <summary>Collects the steps of a script, and refuses those that make no sense after the ones before.</summary>
internal sealed class ScriptBuilder
{
    private readonly List<List<Step>> _threads = [];
    private readonly List<int?> _clientOfThread = [];
    private readonly List<ScriptCommand> _commands = [];
    private readonly Dictionary<uint, int> _orders = [];
    private readonly List<int> _barriers = [];
    private uint? _start;
    private int _clients;
    private int _steps;

    public int AddThread(LineReader source)
    {
        if (_threads.Count == Script.MaxThreads)
            throw source.Error($"at most {Script.MaxThreads} clients can run together");
        _threads.Add([]);
        _clientOfThread.Add(null);
        return _threads.Count - 1;
    }

    public uint AddBarrier(int threads)
    {
        _barriers.Add(threads);
        return (uint)_barriers.Count - 1;
    }

    /// <summary>Holds a thread until every other that joins the start is there too.</summary>
    public void JoinStart(LineReader source, int thread)
    {
        _start ??= AddBarrier(0);
        _barriers[(int)_start]++;
        Add(source, [thread], StepKind.Barrier, _start.Value);
    }

    public void Connect(LineReader source, ReadOnlySpan<int> threads)
    {
        foreach (var thread in threads)
        {
            if (_clientOfThread[thread] is not null)
                throw source.Error($"thread {thread} is already connected");
            _clientOfThread[thread] = _clients++;
        }

        Add(source, threads, StepKind.Connect);
    }

    public void Disconnect(LineReader source, ReadOnlySpan<int> threads)
    {
        foreach (var thread in threads)
        {
            if (_clientOfThread[thread] is null)
                throw source.Error($"thread {thread} disconnects while it is not connected");
            _clientOfThread[thread] = null;
        }

        Add(source, threads, StepKind.Disconnect);
    }

    public void Send(LineReader source, int thread, ScriptCommand command)
    {
        var place = new Place(source.Name, source.LineNumber);
        var client = _clientOfThread[thread]
            ?? throw source.Error($"thread {thread} sends while it is not connected: connect it with 'o'");
        if (command.IsOrder && !_orders.TryAdd(command.Id, _commands.Count))
        {
            var first = _commands[_orders[command.Id]].Place;
            throw source.Error(first == place && _start is null
                ? $"several threads would send order {command.Id}: start the line with one thread's number"
                : $"order id {command.Id} is already used at {first}");
        }

        Add(source, [thread], StepKind.Send, (uint)_commands.Count);
        _commands.Add(command with { Client = client, Place = place });
    }

    public void RequireOwner(LineReader source, int thread, uint id)
    {
        if (!_orders.TryGetValue(id, out var order))
            throw source.Error($"thread {thread} cancels order {id}, which no earlier line sends");
        if (_commands[order].Client != _clientOfThread[thread])
        {
            var sent = _commands[order].Place;
            throw source.Error($"thread {thread} cancels order {id}, which another connection sends at {sent}");
        }
    }

    public void Add(LineReader source, ReadOnlySpan<int> threads, StepKind kind, uint value = 0)
    {
        _steps += threads.Length;
        if (_steps > Script.MaxSteps)
            throw source.Error($"the clients have more than {Script.MaxSteps:N0} steps in all");
        foreach (var thread in threads)
            _threads[thread].Add(new Step(kind, value, source.LineNumber));
    }

    public Script Build(string name) => new(name, _threads, _commands, _orders, _barriers);
}
