using System.Runtime.InteropServices;
using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Registry;

/// <summary>Ids with their values, by rising id. In a snapshot each is its distance from the one before.</summary>
internal static class IdList
{
    public static (List<ulong> Ids, List<T> Values) Sorted<T>(this IEnumerable<(ulong Id, T Value)> entries)
    {
        var (ids, values) = (new List<ulong>(), new List<T>());
        foreach (var (id, value) in entries)
        {
            ids.Add(id);
            values.Add(value);
        }
        CollectionsMarshal.AsSpan(ids).Sort(CollectionsMarshal.AsSpan(values));
        return (ids, values);
    }

    public static void Write(ByteWriter writer, IEnumerable<(ulong Id, ulong Value)> entries)
    {
        var (ids, values) = entries.Sorted();
        writer.Signed(ids.Count);
        for (var i = 0; i < ids.Count; i++)
        {
            writer.Unsigned(ids[i] - (i == 0 ? 0 : ids[i - 1]));
            writer.Unsigned(values[i]);
        }
    }

    public static void Read(ref ByteReader reader, Action<ulong, ulong> add)
    {
        var id = 0UL;
        for (var left = reader.Count(); left > 0; left--)
            add(id += reader.Unsigned(), reader.Unsigned());
    }
}
