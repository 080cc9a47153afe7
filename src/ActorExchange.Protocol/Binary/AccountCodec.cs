using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>A row of the answer to an accounts query. It has a length, so later versions can add fields.</summary>
internal static class AccountCodec
{
    public static void Write(ByteWriter writer, AccountStatus account)
    {
        var row = new ByteWriter();
        row.Text(account.Name);
        row.Flag(account.IsOperator);
        row.Flag(account.HasKey);
        row.Flag(account.IsSuspended);
        Write(row, account.Limits);
        writer.Bytes(row.Written.Span);
    }

    public static AccountStatus Read(ref ByteReader reader)
    {
        var row = new ByteReader(reader.Bytes());
        return new AccountStatus
        {
            Name = row.Text(),
            IsOperator = row.Flag(),
            HasKey = row.Flag(),
            IsSuspended = row.Flag(),
            Limits = ReadLimits(ref row),
        };
    }

    public static void Write(ByteWriter writer, AccountLimits limits)
    {
        writer.Signed(limits.OpenOrders ?? 0);
        writer.Amount(Amount.From(limits.OrderValue));
        writer.Signed(limits.CommandsPerSecond ?? 0);
    }

    public static AccountLimits ReadLimits(ref ByteReader reader) => new()
    {
        OpenOrders = reader.Count() is > 0 and var orders ? orders : null,
        OrderValue = reader.Amount().ToNullableDecimal(),
        CommandsPerSecond = reader.Count() is > 0 and var commands ? commands : null,
    };
}
