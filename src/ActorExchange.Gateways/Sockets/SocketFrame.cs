using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using Serilog;

namespace ActorExchange.Gateways.Sockets;

/// <summary>The 28-byte command of the course's socket protocol.</summary>
internal static class SocketFrame
{
    public const int Size = 28;

    /// <summary>
    /// Adds a frame's command to a batch. False if its type is unknown, and so the stream cannot be trusted.
    /// </summary>
    public static bool TryAdd(ReadOnlySpan<byte> frame, uint connection, bool anyoneCancels, Batch batch)
    {
        var type = Field(frame, 0);
        if (type is not ('B' or 'S' or 'C'))
            return false;

        ref var command = ref batch.Commands.Add();
        command = default;
        (command.Account, command.Origin, command.Id) = (OrderRegistry.SocketAccount, connection, Field(frame, 4));
        if (type == 'C')
        {
            command.Kind = anyoneCancels ? CommandKind.Cancel : CommandKind.CancelOwn;
            return true;
        }

        command.Kind = CommandKind.Place;
        command.Side = type == 'B' ? Side.Buy : Side.Sell;
        command.Price = new Amount(Field(frame, 8));
        command.Quantity = new Amount(Field(frame, 12));
        var symbol = Symbol.FromWord(BinaryPrimitives.ReadUInt64LittleEndian(frame[16..]));
        command.Symbol = symbol.Length == 8 && frame[24] != 0 ? Symbol.Malformed : symbol;
        if (command.Quantity.Units == 0 || !command.Symbol.IsValid)
            Drop(command, batch);
        return true;
    }

    private static uint Field(ReadOnlySpan<byte> frame, int offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(frame[offset..]);

    // Dropped here rather than rejected by the exchange, because on this protocol it must not even spend its id.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Drop(in PackedCommand order, Batch batch)
    {
        Log.Warning(
            "Connection {Connection}: order {Id} is ignored: {Cause:l}",
            order.Origin,
            order.Id,
            order.Symbol.IsValid ? "its count is 0" : "its symbol is not 1 to 8 printable characters");
        batch.Commands.Truncate(batch.Commands.Count - 1);
    }
}
