using ActorExchange.Protocol.Binary;

namespace ActorExchange.Actors.Registry;

/// <summary>An <see cref="IdMap"/> in a snapshot: by rising id, each as its distance from the one before.</summary>
internal static class IdMapCodec
{
    public static void Save(this IdMap map, ByteWriter writer)
    {
        var (ids, values) = map.Sorted();
        writer.Signed(ids.Length);
        for (var i = 0; i < ids.Length; i++)
        {
            writer.Unsigned(ids[i] - (i == 0 ? 0 : ids[i - 1]));
            writer.Unsigned(values[i]);
        }
    }

    public static void Load(this IdMap map, ref ByteReader reader)
    {
        var id = 0UL;
        for (var left = reader.Count(); left > 0; left--)
            map.Or(id += reader.Unsigned(), reader.Unsigned());
    }
}
