using Akka.Actor;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace ActorExchange.Client.Remote;

/// <summary>Joins one connection to Akka.Remote.</summary>
internal sealed class StreamAssociation : AssociationHandle
{
    private readonly FrameConnection connection;

    public StreamAssociation(Address local, Address remote, FrameConnection connection, Action<byte[]>? first = null)
        : base(local, remote)
    {
        this.connection = connection;
        _ = ReceiveAsync(first);
    }

    public override bool Write(ByteString payload) => connection.TrySend(payload.Span);

    [Obsolete("Akka.Remote calls this; its other overloads only add a log line.")]
    public override void Disassociate() => connection.Close();

    private async Task ReceiveAsync(Action<byte[]>? first)
    {
        var listener = await ReadHandlerSource.Task;
        await connection.ReceiveAsync(frame =>
        {
            first?.Invoke(frame);
            first = null;
            listener.Notify(new InboundPayload(UnsafeByteOperations.UnsafeWrap(frame)));
        });
        listener.Notify(new Disassociated(DisassociateInfo.Unknown));
    }
}
