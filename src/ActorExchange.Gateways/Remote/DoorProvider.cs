using ActorExchange.Client.Remote;
using Akka.Actor;
using Akka.Event;
using Akka.Remote;

namespace ActorExchange.Gateways.Remote;

/// <summary>
/// Decides which actor a path from the network means. The exchange's actor answers under any host name and port, as it
/// must behind a proxy or NAT, and no other actor of this system answers at all.
/// </summary>
internal sealed class DoorProvider(string systemName, Settings settings, EventStream eventStream)
    : RemoteActorRefProvider(systemName, settings, eventStream), IRemoteActorRefProvider
{
    public IInternalActorRef? Door { get; set; }

    public Callers? Callers { get; set; }

    IInternalActorRef IRemoteActorRefProvider.ResolveActorRefWithLocalAddress(string path, Address localAddress)
    {
        var resolved = ResolveActorRefWithLocalAddress(path, localAddress);
        var isOurs = resolved.Path.Address.System == RemoteSystem.HostName;
        return resolved.Path switch
        {
            // Selections go to the root, where untrusted-mode lets only the door's path through.
            RootActorPath when isOurs => RootGuardian,
            { Name: RemoteSystem.DoorName, Depth: 2, Parent.Name: "user" } when isOurs && Door is not null => Door,
            var other => resolved is RemoteActorRef && Callers is not null ? Callers.RefTo(other) : ActorRefs.Nobody,
        };
    }
}
