using Akka.Actor;
using Akka.Serialization;

namespace ActorExchange.Persistence.Writing;

/// <summary>Stores an envelope as its own bytes, with no type name beside them.</summary>
internal sealed class EnvelopeSerializer(ExtendedActorSystem system) : Serializer(system)
{
    /// <summary>It is stored in every row, so it never changes.</summary>
    public const int Id = 7771;

    public override int Identifier => Id;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => ((Envelope)obj).Bytes;

    public override object FromBinary(byte[] bytes, Type type) => new Envelope(bytes);
}
