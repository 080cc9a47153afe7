using ActorExchange.Client;
using ActorExchange.Client.Remote;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;

namespace ActorExchange.Cluster;

/// <summary>Creates the ActorSystem of the cluster's own traffic, which no client can reach.</summary>
internal static class ClusterSystem
{
    /// <summary>For the actors on a command's path. It is defined in <c>cluster.conf</c>.</summary>
    public const string Dispatcher = "akka.hand-off-dispatcher";

    private const string Name = "cluster";

    public static ActorSystem Create(ClusterSettings settings, Config overrides)
    {
        // Without itself, so that Akka only ever joins. Founding is decided through the database.
        var seeds = settings.Seeds.Except([settings.Self])
            .Select(seed => $"\"akka.{settings.Scheme}://{Name}@{seed}\"");
        var own = ConfigurationFactory.ParseString($"akka.cluster.seed-nodes = [{string.Join(", ", seeds)}]");
        var config = own
            .WithFallback(overrides)
            .WithFallback(Hocon.BuiltIn(typeof(ClusterSystem).Assembly, "cluster.conf"))
            .WithFallback(ExchangeSerializer.Configuration)
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig());
        var setup = BootstrapSetup.Create().WithConfig(config)
            .And(RemoteSystem.WithoutJson)
            .And(new NodeTransport.Site(settings));
        return ActorSystem.Create(Name, setup);
    }
}
