using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace ActorExchange.Benchmarks.Engine;

[StructLayout(LayoutKind.Sequential, Pack = 4, Size = 28)]
internal readonly record struct Frame(uint Type, uint Id, uint Price = 0, uint Count = 0, ulong Symbol = 0)
{
    /// <summary>The symbol S0, S1 and so on, as the bytes of a word.</summary>
    public static ulong Named(int number) =>
        $"S{number}".Reverse().Aggregate(0UL, (word, character) => (word << 8) | character);
}

/// <summary>Any engine of the course's protocol, as a process of its own.</summary>
internal sealed class SocketEngine : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Process process;
    private bool atLineStart = true;

    public SocketEngine(string[] command) => process = Process.Start(
        new ProcessStartInfo(command[0], [.. command[1..], Path]) { RedirectStandardOutput = true })!;

    public Process Process
    {
        get
        {
            process.Refresh();
            return process;
        }
    }

    private string Path => System.IO.Path.Combine(folder.FullName, "socket");

    public Socket Connect()
    {
        while (true)
        {
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            try
            {
                socket.Connect(new UnixDomainSocketEndPoint(Path));
                return socket;
            }
            catch (SocketException) when (!process.HasExited)
            {
                socket.Dispose();
                Thread.Sleep(5);
            }
        }
    }

    /// <summary>Reads until this many lines have ended that begin with the letter.</summary>
    public void Await(long count, char letter)
    {
        while (count > 0 || !atLineStart)
        {
            var bytes = buffer.AsSpan(0, process.StandardOutput.BaseStream.Read(buffer));
            if (bytes.IsEmpty)
                throw new IOException("the engine has ended");
            count -= bytes.Count([(byte)'\n', (byte)letter]) + (atLineStart && bytes[0] == letter ? 1 : 0);
            atLineStart = bytes[^1] == '\n';
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
        folder.Delete(recursive: true);
    }
}
