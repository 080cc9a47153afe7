using System.Collections.Concurrent;

namespace ActorExchange.Chaos.Simulation;

/// <summary>What all the rounds have done.</summary>
internal sealed class Totals
{
    private readonly ConcurrentDictionary<Fault, int> fired = new();
    private long commands, reports;

    public int Faults => fired.Values.Sum();

    public IEnumerable<string> ByKind => NodeFaults.All.Concat(LinkFaults.All).Concat(ClockFaults.All)
        .Select(fault => $"{fired.GetValueOrDefault(fault),7}  {fault.Name}");

    public void Add(Fault fault) => fired.AddOrUpdate(fault, 1, (_, count) => count + 1);

    public void Add(Audit audit)
    {
        Interlocked.Add(ref commands, audit.Totals.Commands);
        Interlocked.Add(ref reports, audit.Totals.Reports);
    }

    public override string ToString() => $"{Faults} faults, {commands} commands, {reports} reports";
}
