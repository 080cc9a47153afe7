using System.Collections.Concurrent;
using ActorExchange.Client.Remote;
using Akka.Actor;
using Akka.Serialization;
using Serilog;

namespace ActorExchange.Gateways.Remote;

/// <summary>
/// Sends each reply down its client's newest connection. Akka would keep to the first one, however dead, and then try
/// to dial back, which a host never does.
/// </summary>
internal sealed class Callers(ExtendedActorSystem system)
{
    private readonly ConcurrentDictionary<Address, FrameConnection> newest = new();

    /// <summary>Takes note of a connection, until it closes, by its first frame.</summary>
    public void Add(FrameConnection connection, byte[] handshake)
    {
        if (AkkaFrames.OriginOf(handshake) is not { } origin)
            return;
        lock (newest)
        {
            newest.GetValueOrDefault(origin)?.Dispose();
            newest[origin] = connection;
        }
        connection.Closed.ContinueWith(_ => newest.TryRemove(new(origin, connection)), TaskScheduler.Default);
    }

    public IInternalActorRef RefTo(ActorPath path) => new Caller(this, path, system.Provider);

    // As anywhere in Akka.Remote, what cannot be delivered is dropped. The sender is never made to fail.
    private void Send(ActorPath recipient, object message, IActorRef? sender)
    {
        if (!newest.TryGetValue(recipient.Address, out var connection))
            return;
        try
        {
            var frame = Serialization.WithTransport(system, (self: this, recipient, message, sender),
                static state => state.self.FrameOf(state.recipient, state.message, state.sender));
            if (frame.Length <= connection.MaxFrameBytes)
                connection.Post(frame);
        }
        catch (Exception error)
        {
            Log.Warning("A reply of type {Type:l} is dropped: {Cause:l}", message.GetType().Name, error.Message);
        }
    }

    private byte[] FrameOf(ActorPath recipient, object message, IActorRef? sender)
    {
        var serializer = system.Serialization.FindSerializerFor(message);
        return AkkaFrames.Message(
            recipient.ToSerializationFormat(),
            sender?.Path.ToSerializationFormatWithAddress(system.Provider.DefaultAddress),
            serializer.Identifier,
            Serialization.ManifestFor(serializer, message),
            serializer.ToBinary(message));
    }

    /// <summary>A client's actor. It is not local, so Akka drops what another client aims at it.</summary>
    private sealed class Caller(Callers callers, ActorPath path, IActorRefProvider provider) : MinimalActorRef
    {
        public override ActorPath Path => path;

        public override IActorRefProvider Provider => provider;

        public override bool IsLocal => false;

        protected override void TellInternal(object message, IActorRef sender) => callers.Send(path, message, sender);
    }
}
