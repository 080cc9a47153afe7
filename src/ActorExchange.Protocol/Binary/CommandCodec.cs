using System.Runtime.CompilerServices;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol.Binary;

/// <summary>
/// A command on the wire and in the journal: its kind, a set of bits that says which fields follow, and those fields.
/// A new option takes the next bit, and a new command the next kind, so old bytes always keep their meaning.
/// </summary>
internal static class CommandCodec
{
    [Flags]
    private enum Has : ulong
    {
        Id = 1 << 0,
        Symbol = 1 << 1,
        Side = 1 << 2,
        Price = 1 << 3,
        Quantity = 1 << 4,
        TimeInForce = 1 << 5,
        PostOnly = 1 << 6,
        Show = 1 << 7,
        Stop = 1 << 8,
        SelfTradePrevention = 1 << 9,
        Until = 1 << 10,
        Refusal = 1 << 11,
        IfOpen = 1 << 12,

        /// <summary>Has no field. It makes a reader that knows only short symbols refuse the command.</summary>
        LongSymbol = 1 << 13,
        Spend = 1 << 14,
        Balance = 1 << 15,
        Hidden = 1 << 16,
        Day = 1 << 17,
        Minimum = 1 << 18,
        Trail = 1 << 19,

        // It has no field. Release 0.1.0 would pass over the stop of a modify, and this makes it refuse.
        MovesStop = 1 << 20,
        All = (1 << 21) - 1,
    }

    public static void Write(ByteWriter writer, in PackedCommand command)
    {
        var has = FieldsOf(command);
        var bytes = writer.Begin();
        bytes.Byte((byte)command.Kind);
        bytes.Unsigned((ulong)has);
        if ((has & Has.Id) != 0) bytes.Unsigned(command.Id);
        if ((has & Has.Symbol) != 0) bytes.Symbol(command.Symbol);
        if ((has & Has.Side) != 0) bytes.Byte((byte)command.Side);
        if ((has & Has.Price) != 0) bytes.Amount(command.Price);
        if ((has & Has.Quantity) != 0) bytes.Amount(command.Quantity);
        if ((has & Has.TimeInForce) != 0) bytes.Byte((byte)command.TimeInForce);
        if ((has & Has.Show) != 0) bytes.Amount(command.Show);
        if ((has & Has.Stop) != 0) bytes.Amount(command.Stop);
        if ((has & Has.SelfTradePrevention) != 0) bytes.Byte((byte)command.SelfTradePrevention);
        if ((has & Has.Until) != 0) bytes.Signed(command.Until);
        if ((has & Has.Refusal) != 0) bytes.Byte((byte)command.Refusal);
        if ((has & Has.IfOpen) != 0) bytes.Amount(command.IfOpen);
        if ((has & Has.Spend) != 0) bytes.Amount(command.Spend);
        writer.End(bytes);
        if (has < Has.Balance)
            return;
        if (command.Balance is { } balance)
        {
            writer.Text(balance.Account);
            writer.Text(balance.Asset);
        }
        if ((has & Has.Minimum) != 0) writer.Amount(command.Minimum);
        if ((has & Has.Trail) != 0) writer.Amount(command.Trail);
    }

    /// <summary>The same bytes for a command that <see cref="IsPlain"/>, without its whole form being made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WritePlain(
        ByteWriter writer, CommandKind kind, ulong id, in Symbol symbol, Side side, Amount price, Amount quantity)
    {
        var has = (id != 0 ? Has.Id : 0) | (symbol.IsNone ? 0 : Has.Symbol) | (symbol.IsLong ? Has.LongSymbol : 0)
            | (side != default ? Has.Side : 0) | (price.IsPresent ? Has.Price : 0)
            | (quantity.IsPresent ? Has.Quantity : 0);
        var bytes = writer.Begin();
        bytes.Byte((byte)kind);
        bytes.Unsigned((ulong)has);
        if (id != 0) bytes.Unsigned(id);
        if (!symbol.IsNone) bytes.Symbol(symbol);
        if (side != default) bytes.Byte((byte)side);
        if (price.IsPresent) bytes.Amount(price);
        if (quantity.IsPresent) bytes.Amount(quantity);
        writer.End(bytes);
    }

    /// <summary>Reads the next command only if it is a cancel by id, without making its whole form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryReadCancel(ref ByteReader reader, out ulong id)
    {
        var isCancel = reader.TrySkip((byte)CommandKind.Cancel, (byte)Has.Id);
        id = isCancel ? reader.Unsigned() : 0;
        return isCancel;
    }

    public static void Read(ref ByteReader reader, out PackedCommand command)
    {
        command = default;
        command.Kind = (CommandKind)reader.Byte();
        var has = (Has)reader.Unsigned();

        // To skip an unknown option would execute an order that its sender did not give.
        if (has > Has.All)
            throw new InvalidDataException("a command has an option from a newer version");
        if ((has & Has.PostOnly) != 0) command.Flags |= OrderFlags.PostOnly;
        if ((has & Has.Hidden) != 0) command.Flags |= OrderFlags.Hidden;
        if ((has & Has.Day) != 0) command.Flags |= OrderFlags.Day;
        if ((has & Has.Id) != 0) command.Id = reader.Unsigned();
        if ((has & Has.Symbol) != 0) command.Symbol = reader.Symbol();
        if ((has & Has.Side) != 0) command.Side = (Side)reader.Byte();
        if ((has & Has.Price) != 0) command.Price = reader.Amount();
        if ((has & Has.Quantity) != 0) command.Quantity = reader.Amount();
        if ((has & Has.TimeInForce) != 0) command.TimeInForce = (TimeInForce)reader.Byte();
        if ((has & Has.Show) != 0) command.Show = reader.Amount();
        if ((has & Has.Stop) != 0) command.Stop = reader.Amount();
        if ((has & Has.SelfTradePrevention) != 0) command.SelfTradePrevention = (SelfTradePrevention)reader.Byte();
        if ((has & Has.Until) != 0) command.Until = reader.Signed();
        if ((has & Has.Refusal) != 0) command.Refusal = (Reason)reader.Byte();
        if ((has & Has.IfOpen) != 0) command.IfOpen = reader.Amount();
        if ((has & Has.Spend) != 0) command.Spend = reader.Amount();
        if ((has & Has.Balance) != 0) command.Balance = new BalanceName(reader.Text(), reader.Text());
        if ((has & Has.Minimum) != 0) command.Minimum = reader.Amount();
        if ((has & Has.Trail) != 0) command.Trail = reader.Amount();
    }

    /// <summary>Whether it has no option, and no field that its kind does not need.</summary>
    public static bool IsPlain(in PackedCommand command) => (FieldsOf(command) & ~(command.Kind switch
    {
        CommandKind.Place => Has.Id | Has.Symbol | Has.LongSymbol | Has.Side | Has.Price | Has.Quantity,
        CommandKind.Modify => Has.Id | Has.Price | Has.Quantity,
        _ => Has.Id,
    })) == 0 && command.Side <= Side.Sell;

    private static Has FieldsOf(in PackedCommand command) =>
        (command.Id != 0 ? Has.Id : 0)
        | (command.Symbol.IsNone ? 0 : Has.Symbol)
        | (command.Side != default ? Has.Side : 0)
        | (command.Price.IsPresent ? Has.Price : 0)
        | (command.Quantity.IsPresent ? Has.Quantity : 0)
        | (command.TimeInForce != default ? Has.TimeInForce : 0)
        | ((command.Flags & OrderFlags.PostOnly) != 0 ? Has.PostOnly : 0)
        | (command.Show.IsPresent ? Has.Show : 0)
        | (command.Stop.IsPresent ? Has.Stop : 0)
        | (command.SelfTradePrevention != default ? Has.SelfTradePrevention : 0)
        | (command.Until != 0 ? Has.Until : 0)
        | (command.Refusal != default ? Has.Refusal : 0)
        | (command.IfOpen.IsPresent ? Has.IfOpen : 0)
        | (command.Spend.IsPresent ? Has.Spend : 0)
        | (command.Balance is null ? 0 : Has.Balance)
        | ((command.Flags & OrderFlags.Hidden) != 0 ? Has.Hidden : 0)
        | ((command.Flags & OrderFlags.Day) != 0 ? Has.Day : 0)
        | (command.Minimum.IsPresent ? Has.Minimum : 0)
        | (command.Stop.IsPresent && command.Kind == CommandKind.Modify ? Has.MovesStop : 0)
        | (command.Trail.IsPresent ? Has.Trail : 0)
        | (command.Symbol.IsLong ? Has.LongSymbol : 0);
}
