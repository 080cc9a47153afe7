using System.Collections.Immutable;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace ActorExchange.Client.Remote;

/// <summary>
/// Creates an ActorSystem that faces the network, and builds nothing from it but the protocol's messages.
/// </summary>
internal static class RemoteSystem
{
    public const string HostName = "exchange";
    public const string DoorName = "exchange";

    // JSON, protobuf, remote deployment, byte arrays and system messages.
    private static readonly int[] RefusedSerializers = [1, 2, 3, 4, 22];

    private static readonly Config BuiltIn =
        Hocon.BuiltIn(typeof(RemoteSystem).Assembly, "remote.conf").WithFallback(ExchangeSerializer.Configuration);

    /// <summary>For a system whose peers are trusted, but which still has no use for building types by name.</summary>
    public static SerializationSetup WithoutJson =>
        SerializationSetup.Create(system => [Details(new Refusing(system, 1))]);

    public static ExtendedActorSystem Create(StreamTransport.Ends ends, Config? overrides = null)
    {
        var setup = BootstrapSetup.Create()
            .WithConfig(overrides?.WithFallback(BuiltIn) ?? BuiltIn)
            .And(SerializationSetup.Create(Guards))
            .And(ends);
        return (ExtendedActorSystem)ActorSystem.Create(ends.Address.System, setup);
    }

    // Inbound messages pick their serializer by id, before untrusted-mode is checked. These take over those ids.
    private static ImmutableHashSet<SerializerDetails> Guards(ExtendedActorSystem system) =>
    [
        .. RefusedSerializers.Select(id => Details(new Refusing(system, id))),
        Details(new LookupsOnly(system)),
    ];

    private static SerializerDetails Details(Serializer serializer) =>
        SerializerDetails.Create($"guard-{serializer.Identifier}", serializer, []);

    private static SerializationException NotOurs(int serializer) =>
        new($"serializer {serializer} carries no message of the exchange's protocol");

    /// <summary>
    /// Stands in for a refused message. Untrusted mode drops it, and the sender's connection lives on.
    /// </summary>
    private sealed record Refused : IPossiblyHarmful;

    private class Refusing(ExtendedActorSystem system, int id) : SerializerWithStringManifest(system)
    {
        public override int Identifier => id;

        public override string Manifest(object o) => throw NotOurs(id);

        public override byte[] ToBinary(object obj) => throw NotOurs(id);

        public override object FromBinary(byte[] bytes, string manifest) => new Refused();
    }

    /// <summary>Of Akka's own messages, such as Kill, admits only Identify and heartbeats.</summary>
    private sealed class LookupsOnly(ExtendedActorSystem system) : Refusing(system, 16)
    {
        private readonly MiscMessageSerializer akka = new(system);

        public override object FromBinary(byte[] bytes, string manifest) =>
            manifest is "ID" or "RWHB" ? akka.FromBinary(bytes, manifest) : base.FromBinary(bytes, manifest);
    }
}
