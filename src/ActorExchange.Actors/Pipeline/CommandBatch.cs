using System.Runtime.CompilerServices;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Pipeline;

/// <summary>A gateway's output: whatever commands were ready. Once it is sent, every stage only reads it.</summary>
internal sealed class CommandBatch(SymbolTable symbols, Inlet? home = null)
{
    public const int MaxCommands = 65_536;

    // Large enough that waking a thread costs little beside it. Among many symbols it grows: each needs a message.
    private const int MinLimit = 16_384, CommandsPerInstrument = 64;

    private static readonly Symbol NoSymbol;

    private readonly StructList<Command> commands = new();

    // Side by side, since each stage that reads one would otherwise wait for memory.
    private readonly StructList<PackedCommand> details = new();

    // Both are by the command's index.
    private readonly StructList<int> placeOfDetails = new();
    private readonly Dictionary<int, Query> queries = [];
    private int limit = MinLimit;

    public Inlet? Home => home;

    public List<Directive> Directives { get; } = [];

    public Amended? Amended => Directives is [Amended only] ? only : null;

    public ReadOnlySpan<Command> Commands => commands.Span;

    public int Count => commands.Count;

    /// <summary>Set on a batch that is already in the journal: its time there.</summary>
    public long? ReplayTime { get; set; }

    /// <summary>Set on such a batch if it is not the last of its entry.</summary>
    public bool SharesEntryWithNext { get; set; }

    public int Room => limit - Count;

    public bool IsEmpty => Count == 0 && Directives.Count == 0;

    /// <summary>Whether running it takes less time than waking other threads for it would.</summary>
    public bool IsBrief => Count <= 64;

    public bool ChangesState => Count > queries.Count || Directives.Count > 0;

    /// <summary>Adds a limit order without options.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOrder(Sender sender, ulong id, Symbol symbol, Side side, Amount price, Amount quantity)
    {
        var instrument = symbols.Find(symbol);
        Add(CommandKind.Place, sender, id, instrument, (CommandTraits)side, price, quantity);
        if (instrument.IsNone)
            AddSymbol(symbol);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddCancel(CommandKind kind, Sender sender, ulong id) =>
        Add(kind, sender, id, InstrumentNumber.None, CommandTraits.None, default, default);

    public void Add(in PackedCommand command)
    {
        var instrument = command.Symbol.IsNone ? InstrumentNumber.None : symbols.Find(command.Symbol);
        var (sender, side) = (new Sender(command.Account, command.Origin), (CommandTraits)command.Side);
        Add(command.Kind, sender, command.Id, instrument, side & CommandTraits.Sell, command.Price, command.Quantity);
        if (!CommandCodec.IsPlain(command) || (instrument.IsNone && !command.Symbol.IsNone))
            AddDetails(command);
    }

    public void Add(Sender sender, Query query)
    {
        queries.Add(Count, query);
        Add(CommandKind.Query, sender, 0, InstrumentNumber.None, CommandTraits.None, default, default);
    }

    /// <summary>Takes back the last commands, among which there is no query.</summary>
    public void Truncate(int count) => commands.Truncate(count);

    /// <summary>Puts a command that does nothing in the place of one.</summary>
    public void Void(int index) =>
        commands[index] = new Command { Kind = CommandKind.Tick, Instrument = InstrumentNumber.None };

    public Query QueryAt(int index) => queries[index];

    /// <summary>The whole form of a command that has details.</summary>
    public ref readonly PackedCommand DetailsAt(int index) => ref details[placeOfDetails[index]];

    /// <summary>The whole form of any command.</summary>
    public PackedCommand Unpack(int index)
    {
        Unpack(index, out var whole);
        return whole;
    }

    /// <summary>The same, in place: copying a struct just after filling it in stalls the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unpack(int index, out PackedCommand whole)
    {
        ref readonly var command = ref commands[index];
        if (command.HasDetails)
        {
            whole = DetailsAt(index);
            return;
        }
        whole = default;
        (whole.Kind, whole.Account, whole.Origin) = (command.Kind, command.Account, command.Origin);
        (whole.Id, whole.Side) = (command.Id, command.Side);
        (whole.Price, whole.Quantity) = (command.Price, command.Quantity);
        if (!command.Instrument.IsNone)
            whole.Symbol = symbols[command.Instrument];
    }

    /// <summary>Appends a command's binary form.</summary>
    public void Write(int index, ByteWriter writer)
    {
        ref readonly var command = ref commands[index];
        if (command.HasDetails)
        {
            CommandCodec.Write(writer, DetailsAt(index));
            return;
        }
        ref readonly var symbol = ref command.Instrument.IsNone ? ref NoSymbol : ref symbols[command.Instrument];
        CommandCodec.WritePlain(
            writer, command.Kind, command.Id, symbol, command.Side, command.Price, command.Quantity);
    }

    /// <param name="instruments">How many instruments its commands were for.</param>
    public void Clear(int instruments = 0)
    {
        limit = (int)Math.Clamp((long)CommandsPerInstrument * instruments, MinLimit, MaxCommands);
        Directives.Clear();
        commands.Clear();
        details.Clear();
        placeOfDetails.Clear();
        queries.Clear();
        (ReplayTime, SharesEntryWithNext) = (null, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(
        CommandKind kind, Sender sender, ulong id, InstrumentNumber instrument, CommandTraits traits,
        Amount price, Amount quantity)
    {
        ref var command = ref commands.Add();
        (command.Kind, command.Traits, command.Id, command.Instrument) = (kind, traits, id, instrument);
        (command.Account, command.Origin) = (sender.Account, sender.Origin);
        (command.PriceUnits, command.PriceScale) = (price.Units, price.ScaleCode);
        (command.QuantityUnits, command.QuantityScale) = (quantity.Units, quantity.ScaleCode);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddSymbol(Symbol symbol) => AddDetails(Unpack(Count - 1) with { Symbol = symbol });

    private void AddDetails(in PackedCommand whole)
    {
        placeOfDetails.Resize(Count)[^1] = details.Count;
        details.Add() = whole;
        commands[Count - 1].Traits |= CommandTraits.HasDetails;
    }
}
