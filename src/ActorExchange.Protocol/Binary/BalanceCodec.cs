using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>A row of the answer to a balances query.</summary>
internal static class BalanceCodec
{
    public static void Write(ByteWriter writer, Balance balance)
    {
        var bytes = writer.Begin();
        bytes.Byte(0);
        bytes.Name(balance.Asset);
        bytes.Amount(Amount.From(balance.Available));
        bytes.Amount(Amount.From(balance.Held));
        bytes.Amount(Amount.From(balance.Credit));
        writer.EndRecord(bytes);
    }

    public static List<Balance> ReadAll(ReadOnlySpan<byte> records)
    {
        var balances = new List<Balance>();
        for (var reader = new ByteReader(records); reader.HasMore;)
        {
            var row = new ByteReader(reader.Record());
            balances.Add(new(row.Name(), row.Amount().ToDecimal(), row.Amount().ToDecimal(), row.Amount().ToDecimal()));
        }
        return balances;
    }
}
