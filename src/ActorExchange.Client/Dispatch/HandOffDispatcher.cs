using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace ActorExchange.Client.Dispatch;

/// <summary>Runs actors on the thread pool, or on a thread that a <see cref="HandOff"/> lends.</summary>
internal sealed class HandOffDispatcher : MessageDispatcherConfigurator
{
    public const string Name = "actor-exchange-dispatcher";

    private readonly Instance instance;

    /// <summary>Akka calls this when settings name the type.</summary>
    public HandOffDispatcher(Config config, IDispatcherPrerequisites prerequisites)
        : base(config, prerequisites) => instance = new Instance(this);

    /// <summary>Makes <see cref="Name"/> known to a system whose settings are not ours to write.</summary>
    public static void AddTo(ActorSystem system)
    {
        var (all, usual) = (system.Dispatchers, system.Dispatchers.DefaultGlobalDispatcher.Configurator.Config);
        all.RegisterConfigurator(Name, new HandOffDispatcher(usual, all.Prerequisites));
    }

    public override MessageDispatcher Dispatcher() => instance;

    private sealed class Instance : MessageDispatcher
    {
        public Instance(MessageDispatcherConfigurator configurator)
            : base(configurator) => (Id, Throughput, ShutdownTimeout) = (Name, 30, TimeSpan.FromSeconds(1));

        protected override void ExecuteTask(IRunnable run) => HandOff.Schedule(run);

        protected override void Shutdown()
        {
            // It has no threads of its own.
        }
    }
}
