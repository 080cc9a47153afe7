using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Sequencing;

/// <summary>
/// The changes of phase that are due at a time: those of the schedules, and the ends of collars' calls. It needs no
/// state of its own in the journal, because an instrument passes over a change that it has had already.
/// </summary>
internal sealed class Timetable(IReadOnlyDictionary<string, Schedule> schedules)
{
    // For each scheduled instrument, the one entry that counts. Others in the queue are passed over.
    private readonly Dictionary<Symbol, Entry> current = [];
    private readonly PriorityQueue<Entry, (long Time, long Place)> due = new();

    // Many instruments share a schedule, and working out a zone's time is slow.
    private readonly Dictionary<Schedule, (long Time, CommandKind Kind, long Next)> lastAsked = [];
    private long added;

    /// <summary>UTC ticks, or <see cref="long.MaxValue"/> for never.</summary>
    public long Next { get; private set; } = long.MaxValue;

    /// <summary>Tells each instrument its phase as of a time, and then every change since, in order.</summary>
    public void Start(TradingRules rules, long time)
    {
        foreach (var symbol in rules.Listed)
            Set(symbol, rules.For(symbol).Day.Schedule, time);
    }

    public void Follow(Amended amended, long time)
    {
        if (amended.Amendment is InstrumentAmendment { HasLapsed: false } instrument)
            Set(Symbol.From(instrument.Name), amended.IsElsewhere ? null : instrument.Terms?.Schedule, time);
    }

    public void EndCall(Symbol symbol, long time) => Add(new Entry(symbol, Schedule: null), time);

    /// <summary>Adds commands that are due at <see cref="Next"/>.</summary>
    public void Fill(CommandBatch batch)
    {
        for (var time = Next; Next == time && batch.Room > 0;)
        {
            var entry = due.Dequeue();
            Next = due.TryPeek(out _, out var next) ? next.Time : long.MaxValue;
            if (entry.Schedule is null)
                batch.Add(new PackedCommand { Kind = CommandKind.EndCall, Symbol = entry.Symbol });
            else if (ReferenceEquals(current.GetValueOrDefault(entry.Symbol), entry))
                batch.Add(new PackedCommand { Kind = Advance(entry, entry.Schedule, time), Symbol = entry.Symbol });
        }
    }

    private CommandKind Advance(Entry entry, Schedule schedule, long time)
    {
        if (!lastAsked.TryGetValue(schedule, out var answer) || answer.Time != time)
        {
            var kind = CommandKind.ScheduledOpen + (byte)schedule.PhaseAt(time);
            lastAsked[schedule] = answer = (time, kind, schedule.NextChangeAfter(time));
        }
        Add(entry, answer.Next);
        return answer.Kind;
    }

    private void Set(Symbol symbol, string? schedule, long time)
    {
        if (schedule is not null && schedules.TryGetValue(schedule, out var hours))
            Add(current[symbol] = new Entry(symbol, hours), time);
        else
            current.Remove(symbol);
    }

    private void Add(Entry entry, long time)
    {
        due.Enqueue(entry, (time, added++));
        Next = Math.Min(Next, time);
    }

    /// <param name="Symbol">The instrument.</param>
    /// <param name="Schedule">Null for the end of a call.</param>
    private sealed record Entry(Symbol Symbol, Schedule? Schedule);
}
