using System.Collections.Concurrent;
using System.Net.NetworkInformation;

namespace ActorExchange.Tests;

/// <summary>
/// Ports below the range that the system hands out, so that nothing else is given one while its host is down. No port
/// is taken twice in one process.
/// </summary>
internal static class FreePorts
{
    private static readonly ConcurrentQueue<int> Untaken = new(Enumerable.Range(10_000, 10_000).Shuffle());

    public static int Take()
    {
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        while (Untaken.TryDequeue(out var port))
        {
            if (!Array.Exists(listeners, listener => listener.Port == port))
                return port;
        }
        throw new IOException("no port is free");
    }

    public static int[] Take(int count) => [.. Enumerable.Range(0, count).Select(_ => Take())];
}
