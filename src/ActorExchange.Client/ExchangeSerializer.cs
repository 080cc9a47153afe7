using System.Runtime.Serialization;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Requests;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace ActorExchange.Client;

/// <summary>The explicit binary serializer of every message to or from the exchange.</summary>
/// <param name="system">The ActorSystem that creates it.</param>
public sealed class ExchangeSerializer(ExtendedActorSystem system) : Serializer(system)
{
    [ThreadStatic]
    private static ByteWriter? scratch;

    /// <summary>Add this to the configuration of an ActorSystem that sends requests to a remote exchange.</summary>
    public static Config Configuration { get; } = Hocon.BuiltIn(typeof(ExchangeSerializer).Assembly, "serializer.conf");

    /// <inheritdoc/>
    public override int Identifier => 3211;

    /// <inheritdoc/>
    public override bool IncludeManifest => false;

    /// <inheritdoc/>
    public override byte[] ToBinary(object obj)
    {
        var writer = scratch ??= new ByteWriter();
        writer.Clear();
        RequestCodec.Write(writer, obj);
        return writer.Written.ToArray();
    }

    /// <inheritdoc/>
    public override object FromBinary(byte[] bytes, Type type)
    {
        try
        {
            return RequestCodec.Read(bytes);
        }
        catch (InvalidDataException error)
        {
            // Akka.Remote drops only the message on this exception, and the whole association on any other.
            throw new SerializationException(error.Message, error);
        }
    }
}
