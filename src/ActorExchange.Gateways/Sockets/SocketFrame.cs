using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;
using Serilog;

namespace ActorExchange.Gateways.Sockets;

/// <summary>The 28-byte command of the course's socket protocol.</summary>
internal static class SocketFrame
{
    public const int Size = 28;

    /// <summary>
    /// Adds whole frames' commands to a batch, and returns the bytes that are left. If those hold a whole frame,
    /// its type is unknown, and so the stream cannot be trusted.
    /// </summary>
    public static ReadOnlySpan<byte> AddAll(
        ReadOnlySpan<byte> bytes, uint connection, bool anyoneCancels, CommandBatch batch)
    {
        while (bytes.Length >= Size && TryAdd(bytes[..Size], connection, anyoneCancels, batch))
            bytes = bytes[Size..];
        return bytes;
    }

    public static char LetterOf(Side side) => (char)('B' + (('S' - 'B') * (int)side));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAdd(ReadOnlySpan<byte> frame, uint connection, bool anyoneCancels, CommandBatch batch)
    {
        var (type, id, sender) = (Field(frame, 0), Field(frame, 4), new Sender(Sender.SocketAccount, connection));
        if (type == 'C')
        {
            batch.AddCancel(anyoneCancels ? CommandKind.Cancel : CommandKind.CancelOwn, sender, id);
            return true;
        }

        // Without a branch, since the processor cannot guess an order's side.
        var side = (Side)(type & 1);
        if (type != LetterOf(side))
            return false;

        var (price, count) = (Field(frame, 8), Field(frame, 12));
        var symbol = Symbol.FromWord(BinaryPrimitives.ReadUInt64LittleEndian(frame[16..]));
        var isSymbol = symbol.IsValid && (symbol.First >> 56 == 0 || frame[24] == 0);
        if (isSymbol && count > 0)
            batch.AddOrder(sender, id, symbol, side, new Amount(price), new Amount(count));
        else
            LogDropped(connection, id, isSymbol);
        return true;
    }

    private static uint Field(ReadOnlySpan<byte> frame, int offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(frame[offset..]);

    // Dropped here rather than rejected by the exchange, because on this protocol it must not even spend its id.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void LogDropped(uint connection, uint id, bool hasSymbol) => Log.Warning(
        "Connection {Connection}: order {Id} is ignored: {Cause:l}",
        connection,
        id,
        hasSymbol ? "its count is 0" : "its symbol is not 1 to 8 printable characters");
}
