using System.Runtime.InteropServices;

namespace ActorExchange.Gateways.Sockets;

/// <summary>
/// Unbuffered standard output. The console's own stream ignores a closed pipe, and results would vanish.
/// </summary>
internal sealed class StandardOutput : WriteOnlyStream
{
    private const int Descriptor = 1;

    private StandardOutput()
    {
        // A pipe that holds a whole batch spares the writer a wait for its reader at every block.
        if (OperatingSystem.IsLinux())
            Posix.TrySetPipeSize(Descriptor, 1 << 20);
    }

    public static Stream Open() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new StandardOutput();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            var written = (int)Posix.Write(Descriptor, buffer, (nuint)buffer.Length);
            if (written >= 0)
                buffer = buffer[written..];
            else
                WaitOrThrow(Marshal.GetLastPInvokeError());
        }
    }

    private static void WaitOrThrow(int error)
    {
        if (error == Posix.WouldBlock)
            Posix.Poll([new Posix.PollEntry(Descriptor, Posix.Writable)], 1, -1);
        else if (error != Posix.Interrupted)
            throw new IOException($"cannot write to standard output: {Marshal.GetPInvokeErrorMessage(error)}");
    }
}
