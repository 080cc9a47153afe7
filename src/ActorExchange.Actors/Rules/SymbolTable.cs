using System.Runtime.CompilerServices;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Rules;

/// <summary>
/// The instruments' symbols and numbers. Only the registry adds to it and nothing is ever removed, so every gateway
/// reads it without a lock. One that does not find a symbol yet leaves it to the registry.
/// </summary>
internal sealed class SymbolTable
{
    private readonly ulong seed = (ulong)Random.Shared.NextInt64();
    private volatile Symbol[] symbols = new Symbol[8];

    // Open addressing, at most a quarter full. A cell holds a number plus 1.
    private volatile int[] cells = new int[32];

    public int Count { get; private set; }

    public ref readonly Symbol this[InstrumentNumber number] => ref symbols[number.Value];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InstrumentNumber Find(Symbol symbol)
    {
        var table = cells;
        for (var at = symbol.Hash(seed); ; at++)
        {
            var number = Volatile.Read(ref table[at & (table.Length - 1)]) - 1;
            if (number < 0 || symbols[number].Equals(symbol))
                return new(number);
        }
    }

    public InstrumentNumber Add(Symbol symbol)
    {
        if (Count == symbols.Length)
            Grow();
        symbols[Count] = symbol;
        Place(cells, Count);
        return new(Count++);
    }

    private void Grow()
    {
        var (larger, table) = (new Symbol[2 * Count], new int[8 * Count]);
        symbols.CopyTo(larger, 0);
        symbols = larger;
        for (var number = 0; number < Count; number++)
            Place(table, number);
        cells = table;
    }

    private void Place(int[] table, int number)
    {
        var at = symbols[number].Hash(seed);
        while (table[at & (table.Length - 1)] != 0)
            at++;
        Volatile.Write(ref table[at & (table.Length - 1)], number + 1);
    }
}
