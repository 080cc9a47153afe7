using System.Runtime.InteropServices;

namespace ActorExchange.Gateways.Sockets;

/// <summary>The few system calls that .NET has no allocation-free or error-reporting form of.</summary>
internal static partial class Posix
{
    public const short Readable = 1;
    public const short Writable = 4;
    public const int Interrupted = 4;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    public static partial int Poll(Span<PollEntry> entries, nuint count, int timeoutMilliseconds);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    /// <summary>Linux only. It fails harmlessly on anything but a pipe.</summary>
    public static void TrySetPipeSize(int descriptor, int bytes) => _ = Control(descriptor, command: 1031, bytes);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(int descriptor, int command, int argument);

    [StructLayout(LayoutKind.Sequential)]
    public record struct PollEntry(int Descriptor, short Wanted, short Ready = 0);
}
