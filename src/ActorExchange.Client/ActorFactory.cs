using Akka.Actor;

namespace ActorExchange.Client;

/// <summary>
/// Props from a plain delegate. Akka's own form compiles an expression tree, which slows a cold start.
/// </summary>
internal static class ActorFactory
{
    public static Props Props<TActor>(Func<TActor> create)
        where TActor : ActorBase => Akka.Actor.Props.CreateBy(new Producer(typeof(TActor), create));

    private sealed class Producer(Type type, Func<ActorBase> create) : IIndirectActorProducer
    {
        public Type ActorType => type;

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
