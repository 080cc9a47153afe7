using System.Runtime.CompilerServices;

namespace ActorExchange.Protocol.Text;

/// <summary>Writes lines to a stream in large blocks. A line holds at most 512 bytes.</summary>
internal sealed class LineWriter(Stream output)
{
    private const int BlockBytes = 60 * 1024;
    private const int MaxLineBytes = 512;

    private readonly byte[] buffer = new byte[BlockBytes + MaxLineBytes];
    private readonly RisingTime times = new();
    private int length;

    /// <summary>The next line. Unless it is ended, it is forgotten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Line Begin() => new(buffer.AsSpan(length, MaxLineBytes));

    /// <summary>Ends a line with its time, raised if need be so that sorting by time keeps the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(Line line, ulong time)
    {
        line.Word(times, time);
        End(line);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(Line line)
    {
        length += line.Length;
        buffer[length - 1] = (byte)'\n';
        if (length >= BlockBytes)
            Flush();
    }

    public void Flush()
    {
        var size = length;
        length = 0;
        if (size > 0)
            output.Write(buffer, 0, size);
    }
}
