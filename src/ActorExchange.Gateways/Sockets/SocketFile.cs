using System.Net.Sockets;

namespace ActorExchange.Gateways.Sockets;

/// <summary>Listens at a path. A stale socket file there is replaced; a live one, or any other file, is not.</summary>
internal static class SocketFile
{
    /// <summary>Disposing the listener removes the file.</summary>
    public static Socket Listen(string path)
    {
        var listener = NewSocket();
        try
        {
            var address = new UnixDomainSocketEndPoint(path);
            if (Path.Exists(path))
                RemoveIfStale(path, address);
            listener.Bind(address);
            listener.Listen();
            return listener;
        }
        catch (Exception error)
            when (error is SocketException or IOException or ArgumentException or UnauthorizedAccessException)
        {
            listener.Dispose();
            var cause = error is ArgumentException ? "a socket's path has 1 to 103 bytes"
                : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "no such directory"
                : error.Message;
            throw new IOException($"cannot listen on {path}: {cause}", error);
        }
    }

    private static Socket NewSocket() => new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    private static void RemoveIfStale(string path, UnixDomainSocketEndPoint address)
    {
        if (!IsSocket(path))
            throw new IOException("it exists, and is not a socket");
        using var probe = NewSocket();
        probe.Blocking = false;
        try
        {
            probe.Connect(address);
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.ConnectionRefused)
        {
            File.Delete(path);
            return;
        }
        throw new IOException("another program is listening there");
    }

    // .NET cannot tell a file's type, but only a socket refuses to be opened with these errors.
    private static bool IsSocket(string path)
    {
        const int NoSuchDeviceOnLinux = 6, NotSupportedOnMac = 102;
        if (new FileInfo(path) is not { Exists: true, Length: 0, LinkTarget: null })
            return false;
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return error.HResult is NoSuchDeviceOnLinux or NotSupportedOnMac;
        }
    }
}
