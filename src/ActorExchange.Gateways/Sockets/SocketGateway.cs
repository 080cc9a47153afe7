using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using ActorExchange.Actors;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Client.Dispatch;
using Serilog;

namespace ActorExchange.Gateways.Sockets;

/// <summary>
/// The course's Unix socket. One thread reads every connection that has something into one batch, and while no batch
/// is free it reads nothing, so the kernel's buffers hold the clients back.
/// </summary>
internal sealed class SocketGateway(
    Socket listener, Exchange exchange, bool anyoneCancels = false, QueuedOutput? output = null)
{
    private const int StopCheckMilliseconds = 100;

    private static readonly TimeSpan StayAwake = TimeSpan.FromMicroseconds(50);

    private readonly Inlet inlet = exchange.OpenInlet();
    private readonly byte[] buffer = new byte[CommandBatch.MaxCommands * SocketFrame.Size];

    // The listener is entry 0, and has no connection.
    private readonly List<Posix.PollEntry> entries = [new((int)listener.Handle, Posix.Readable)];
    private readonly List<SocketConnection?> connections = [null];
    private uint lastConnection;
    private int nextToRead;

    /// <summary>Serves until it is told to stop, and completes once all that it has read is published.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        await Task.Factory.StartNew(
            () => Serve(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await inlet.DrainAsync();
    }

    private void Serve(CancellationToken stop)
    {
        CommandBatch? batch = null;
        try
        {
            while (!stop.IsCancellationRequested)
            {
                batch ??= inlet.Take();
                if (output is { IsBackedUp: true })
                    Thread.Sleep(1);
                else if (WaitForInput())
                    ReadReady(batch);
                if (batch.IsEmpty)
                    continue;
                using (HandOff.If(batch.IsBrief))
                    inlet.Send(batch);
                batch = null;
            }
        }
        finally
        {
            if (batch is not null)
                inlet.Return(batch);
            connections.ForEach(connection => connection?.Dispose());
        }
    }

    private bool WaitForInput()
    {
        // A client that has just had its answer often sends again sooner than a sleeping core can wake.
        for (var start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < StayAwake; Thread.Yield())
        {
            if (Poll(milliseconds: 0))
                return true;
        }
        return Poll(StopCheckMilliseconds);
    }

    private bool Poll(int milliseconds) =>
        Posix.Poll(CollectionsMarshal.AsSpan(entries), (nuint)entries.Count, milliseconds) > 0;

    private void ReadReady(CommandBatch batch)
    {
        // Goes on from where the last batch filled up, so that a busy connection starves no other.
        for (var left = entries.Count; left > 0 && batch.Room > 0; left--)
        {
            var index = nextToRead = (nextToRead + 1) % entries.Count;
            if (entries[index].Ready == 0)
                continue;
            entries[index] = entries[index] with { Ready = 0 };
            if (connections[index] is not { } connection)
                Accept();
            else if (!connection.ReadInto(batch, buffer.AsSpan(0, batch.Room * SocketFrame.Size)))
                Close(index);
        }
    }

    private void Accept()
    {
        try
        {
            var socket = listener.Accept();
            var limit = exchange.MaxConnections;
            if (connections.Count > limit)
            {
                Log.Warning("A connection is refused: {Limit} are open (exchange.limits.connections)", limit);
                socket.Dispose();
                return;
            }
            entries.Add(new Posix.PollEntry((int)socket.Handle, Posix.Readable));
            connections.Add(new SocketConnection(socket, ++lastConnection, anyoneCancels));
        }
        catch (SocketException error)
        {
            // Such as running out of descriptors, which would otherwise repeat as fast as the loop can turn.
            Log.Warning("A connection could not be accepted: {Cause:l}", error.Message);
            Thread.Sleep(StopCheckMilliseconds);
        }
    }

    private void Close(int index)
    {
        connections[index]!.Dispose();
        connections.RemoveAt(index);
        entries.RemoveAt(index);
        nextToRead--;
    }
}
