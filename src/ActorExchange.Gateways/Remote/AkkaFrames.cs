using Akka.Actor;
using Google.Protobuf;

namespace ActorExchange.Gateways.Remote;

/// <summary>
/// The two frames of Akka.Remote's wire format that the host handles itself. Akka's classes for them are private.
/// </summary>
internal static class AkkaFrames
{
    /// <summary>Who a connection's first frame says that it is from. Null if that frame is no handshake.</summary>
    public static Address? OriginOf(byte[] frame)
    {
        try
        {
            // The instruction, its handshake, and that one's origin.
            if (Find(frame, 2)?.ReadBytes() is not { } instruction
                || Find(instruction, 2)?.ReadBytes() is not { } handshake
                || Find(handshake, 1)?.ReadBytes() is not { } origin)
                return null;
            var (system, host) = (Find(origin, 1)?.ReadString(), Find(origin, 2)?.ReadString());
            var (port, protocol) = (Find(origin, 3)?.ReadInt32(), Find(origin, 4)?.ReadString());
            return system is null ? null : new Address($"akka.{protocol}", system, host, port ?? 0);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    /// <summary>A message for the actor at a path, in Akka's envelope.</summary>
    public static byte[] Message(string recipient, string? sender, int serializer, string manifest, byte[] bytes)
    {
        const ulong Unnumbered = ulong.MaxValue;
        var (to, from) = (Size(recipient), sender is null ? 0 : Size(sender));
        var payload = Nested(bytes.Length) + 1 + CodedOutputStream.ComputeInt32Size(serializer) + Size(manifest);
        var envelope = Nested(to) + Nested(payload) + (sender is null ? 0 : Nested(from)) + 1 + sizeof(ulong);
        var frame = GC.AllocateUninitializedArray<byte>(Nested(Nested(envelope)));
        using var output = new CodedOutputStream(frame);

        Begin(1, Nested(envelope));
        Begin(2, envelope);
        Begin(1, to);
        Text(1, recipient);
        Begin(2, payload);
        output.WriteTag(1, WireFormat.WireType.LengthDelimited);
        output.WriteBytes(UnsafeByteOperations.UnsafeWrap(bytes));
        output.WriteTag(2, WireFormat.WireType.Varint);
        output.WriteInt32(serializer);
        Text(3, manifest);
        if (sender is not null)
        {
            Begin(4, from);
            Text(1, sender);
        }
        output.WriteTag(5, WireFormat.WireType.Fixed64);
        output.WriteFixed64(Unnumbered);
        output.CheckNoSpaceLeft();
        return frame;

        void Begin(int field, int length)
        {
            output.WriteTag(field, WireFormat.WireType.LengthDelimited);
            output.WriteLength(length);
        }

        void Text(int field, string text)
        {
            output.WriteTag(field, WireFormat.WireType.LengthDelimited);
            output.WriteString(text);
        }
    }

    private static int Size(string text) => 1 + CodedOutputStream.ComputeStringSize(text);

    private static int Nested(int length) => 1 + CodedOutputStream.ComputeLengthSize(length) + length;

    private static CodedInputStream? Find(byte[] message, int field) =>
        Find(UnsafeByteOperations.UnsafeWrap(message), field);

    /// <summary>A reader that stands at a field's value.</summary>
    private static CodedInputStream? Find(ByteString message, int field)
    {
        var input = message.CreateCodedInput();
        for (var tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            if (WireFormat.GetTagFieldNumber(tag) == field)
                return input;
            input.SkipLastField();
        }
        return null;
    }
}
