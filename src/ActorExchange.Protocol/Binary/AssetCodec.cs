namespace ActorExchange.Protocol.Binary;

/// <summary>An asset, as the journal stores it and a client is sent it.</summary>
internal static class AssetCodec
{
    public static void Write(ByteWriter writer, Asset asset)
    {
        writer.Text(asset.Name);
        writer.Byte((byte)asset.Decimals);
    }

    public static Asset Read(ref ByteReader reader) => new(reader.Text(), reader.Byte());
}
