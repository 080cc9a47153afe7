using System.Runtime.CompilerServices;

namespace ActorExchange.Actors.Pipeline;

/// <summary>A reusable list of structs, which are filled in place rather than copied in.</summary>
internal sealed class StructList<T>
    where T : struct
{
    // Keeps one huge sweep from pinning its memory for ever.
    private const int MaxKeptItems = 1 << 16;

    private T[] items = [];

    public int Count { get; private set; }

    public Span<T> Span => items.AsSpan(0, Count);

    public ref T this[int index] => ref items[index];

    /// <summary>The new item, which still holds whatever was there before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Add()
    {
        if (Count == items.Length)
            Grow();
        return ref items[Count++];
    }

    /// <summary>The array behind it, for a reader that keeps its own place.</summary>
    public T[] Items => items;

    /// <summary>Sets the count. The items hold whatever was there before.</summary>
    public Span<T> Resize(int count)
    {
        while (count > items.Length)
            Grow();
        Count = count;
        return Span;
    }

    public void Truncate(int count) => Count = count;

    public void Clear()
    {
        Count = 0;
        if (items.Length > MaxKeptItems)
            items = [];
    }

    // Not cleared, so that the part which is never used takes no memory.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow()
    {
        var growth = items.Length < MaxKeptItems ? 4 : 2;
        var larger = GC.AllocateUninitializedArray<T>(Math.Max(4, growth * items.Length));
        items.CopyTo(larger, 0);
        items = larger;
    }
}
