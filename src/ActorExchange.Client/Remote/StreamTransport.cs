using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;

namespace ActorExchange.Client.Remote;

/// <summary>
/// An Akka.Remote transport over streams that its owner has already opened. On the wire it is Akka's own TCP
/// transport, but a host never dials and a client never listens, so no peer can make either connect elsewhere.
/// </summary>
internal sealed class StreamTransport : Transport
{
    public const int MaxFrameBytes = 128_000;

    private readonly Ends ends;

    public StreamTransport(ActorSystem system, Config config)
    {
        (System, Config) = (system, config);
        (SchemeIdentifier, MaximumPayloadBytes) = ("tcp", MaxFrameBytes);
        ends = system.Settings.Setup.Get<Ends>().Value;
    }

    /// <summary>An IP address as it stands in an Akka address.</summary>
    public static string HostOf(IPEndPoint endPoint) =>
        endPoint.AddressFamily == AddressFamily.InterNetworkV6 ? $"[{endPoint.Address}]" : endPoint.Address.ToString();

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() =>
        Task.FromResult((ends.Address, ends.Listener));

    public override bool IsResponsibleFor(Address remote) => true;

    public override Task<AssociationHandle> Associate(Address remoteAddress) =>
        ends.TakeDialled() is { } connection
            ? Task.FromResult<AssociationHandle>(new StreamAssociation(ends.Address, remoteAddress, connection))
            : Task.FromException<AssociationHandle>(new InvalidAssociationException("the connection has closed"));

    public override Task<bool> Shutdown() => Task.FromResult(true);

    /// <summary>Hands the transport its address, and a client's one connection.</summary>
    internal sealed class Ends(Address address, FrameConnection? dialled = null) : Setup
    {
        private FrameConnection? dialled = dialled;

        public Address Address => address;

        public TaskCompletionSource<IAssociationEventListener> Listener { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);

        public FrameConnection? TakeDialled() => Interlocked.Exchange(ref dialled, null);

        /// <summary>Gives Akka.Remote a connection that a host has accepted, and shows its first frame.</summary>
        public async Task AcceptAsync(FrameConnection connection, IPEndPoint peer, Action<byte[]> first)
        {
            var from = address.WithHost(HostOf(peer)).WithPort(peer.Port);
            var association = new StreamAssociation(address, from, connection, first);
            (await Listener.Task).Notify(new InboundAssociation(association));
        }
    }
}
