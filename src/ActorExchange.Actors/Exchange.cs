using ActorExchange.Actors.Access;
using ActorExchange.Actors.Durability;
using ActorExchange.Actors.History;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Sequencing;
using ActorExchange.Actors.Sessions;
using ActorExchange.Actors.Settings;
using ActorExchange.Client;
using Akka.Actor;
using Akka.Event;

namespace ActorExchange.Actors;

/// <summary>The actor exchange, running inside an ActorSystem.</summary>
public sealed class Exchange : IAsyncDisposable
{
    private readonly ActorSystem system;
    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stages stages;
    private readonly Lazy<IActorRef> actor;
    private readonly Historian? historian;
    private ExchangeAccess? access;
    private IActorRef partition = ActorRefs.Nobody;

    private Exchange(ActorSystem system, ExchangeParts parts, PartitionState state)
    {
        (this.system, Parts, Venue) = (system, parts, new Venue(parts.Settings, state.Registry.Amendments));
        stages = new Stages(state.Registry.Listings.Symbols, stopping.Token);
        actor = new Lazy<IActorRef>(() => system.ActorOf(Access.DoorProps));
        if (parts is { HasSessions: true, IsReadOnly: false })
            historian = new(parts.Settings.History, parts.Journal, parts.Clock, Logging.GetLogger(system, "history"));
    }

    /// <summary>Takes any <see cref="Protocol.Request"/>, by <c>Tell</c> or <c>Ask</c>.</summary>
    public IActorRef Actor => actor.Value;

    /// <summary>
    /// Completes when the exchange has stopped. If one of its actors failed, it fails with that cause.
    /// </summary>
    public Task Completion => stopped.Task;

    internal ExchangeParts Parts { get; }

    internal Venue Venue { get; }

    internal Historian? Historian => historian;

    internal int MaxConnections => Parts.Settings.MaxConnections;

    internal ExchangeAccess Access => access ?? throw new InvalidOperationException("This exchange has no sessions.");

    /// <summary>
    /// Starts an empty exchange, in memory, with the <c>exchange</c> block of the system's configuration.
    /// </summary>
    /// <param name="system">Where its actors run.</param>
    /// <exception cref="Akka.Configuration.ConfigurationException">A setting is malformed.</exception>
    public static Task<Exchange> StartAsync(ActorSystem system) =>
        StartAsync(system, new ExchangeParts(new ExchangeSettings(system.Settings.Config)));

    /// <summary>Logs a client in, with no network between.</summary>
    /// <param name="options">The account and the session's options.</param>
    /// <param name="cancellation">Gives up logging in.</param>
    public Task<ExchangeClient> ConnectAsync(
        ExchangeClientOptions? options = null, CancellationToken cancellation = default) =>
        ExchangeClient.ConnectAsync(Access.Dialer, options ?? new ExchangeClientOptions(), cancellation);

    /// <summary>Stops the exchange's actors. The ActorSystem goes on.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!stopped.Task.IsCompleted)
            await StopActorsAsync().ConfigureAwait(false);

        // Or the journal could grow under whoever opens it next.
        await stages.LastWrite.ConfigureAwait(false);
        await (historian?.StopAsync() ?? Task.CompletedTask).ConfigureAwait(false);
    }

    /// <summary>Returns once the exchange has recovered whatever its journal holds.</summary>
    internal static async Task<Exchange> StartAsync(ActorSystem system, ExchangeParts parts)
    {
        var snapshot = parts.Journal is null ? null : await parts.Journal.LoadSnapshotAsync().ConfigureAwait(false);
        var state = PartitionState.Of(snapshot);
        if (parts.IsForHash && !await HashedReports.TryRestoreAsync(state, parts).ConfigureAwait(false))
            state = new PartitionState();
        return await StartAsync(system, parts, state).ConfigureAwait(false);
    }

    /// <summary>The same, from a given state.</summary>
    internal static async Task<Exchange> StartAsync(ActorSystem system, ExchangeParts parts, PartitionState state)
    {
        var exchange = await CreateAsync(system, parts, state).ConfigureAwait(false);
        await exchange.StopIfFailsAsync(exchange.RecoverAsync(state.Position)).ConfigureAwait(false);
        return exchange;
    }

    /// <summary>Its actors, which only replay until <see cref="GoLiveAsync"/>.</summary>
    internal static async Task<Exchange> CreateAsync(ActorSystem system, ExchangeParts parts, PartitionState state)
    {
        var exchange = new Exchange(system, parts, state);
        await exchange.StopIfFailsAsync(exchange.CreateActorsAsync(state)).ConfigureAwait(false);
        return exchange;
    }

    internal async Task StopIfFailsAsync(Task work)
    {
        try
        {
            await work.ConfigureAwait(false);
        }
        catch
        {
            // An actor's failure reaches the work only as a cancellation, so its cause comes first.
            await DisposeAsync().ConfigureAwait(false);
            await Completion.ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Begins to take commands, once it has replayed so many entries, which must be all.</summary>
    internal async Task GoLiveAsync(long position, Inlet inlet, bool hasFollowed = false)
    {
        var rules = Venue.RulesToStart(Parts.Partition);
        var started = await Recovery.StartAsync(rules, inlet).ConfigureAwait(false);
        if (Parts.Journal is not null)
            await Parts.Journal.AppendAsync(++position, started).ConfigureAwait(false);
        stages.Sequencer.Tell(new SequencerActor.Recovered(position, rules, hasFollowed));
        stages.Sessions?.Tell(new SessionsActor.Sweep());
        historian?.Start(new Pipelines(system, this));
    }

    internal Inlet OpenInlet(int batches = 4) => new(stages, batches);

    /// <summary>The whole state. Equal histories give equal bytes.</summary>
    internal Task<Snapshot> CaptureAsync() => CaptureAsync(StateForm.Snapshot);

    internal Task<Snapshot> CaptureAsync(StateForm form) =>
        Capture.From(stages.Sequencer, form).WaitAsync(stages.Stopped);

    private async Task CreateActorsAsync(PartitionState state)
    {
        var ready = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        partition = system.ActorOf(
            ActorFactory.Props(() => new PartitionActor(stages, Parts, Venue, state, historian, ready, OnStopped)));
        await ready.Task.WaitAsync(stages.Stopped).ConfigureAwait(false);
        if (stages.Sessions is { } sessions)
            access = new ExchangeAccess(system, sessions, Venue, stopped.Task);
    }

    private async Task RecoverAsync(long position)
    {
        var inlet = OpenInlet();
        if (Parts.Journal is not null)
            position = await Recovery.ReplayAsync(Parts.Journal, position, inlet).ConfigureAwait(false);
        if (Parts.IsReadOnly)
            stages.Sequencer.Tell(new SequencerActor.Recovered(position, Rules: null));
        else
            await GoLiveAsync(position, inlet).ConfigureAwait(false);
    }

    private async Task StopActorsAsync()
    {
        if (access is not null)
            await access.DisposeAsync().ConfigureAwait(false);
        if (actor.IsValueCreated)
            system.Stop(actor.Value);
        system.Stop(partition);
        await stopped.Task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private void OnStopped(Exception? failure)
    {
        stopping.Cancel();
        Parts.Gauges.Retire();
        if (failure is null)
            stopped.SetResult();
        else
            stopped.SetException(failure);
    }

    private sealed class Pipelines(ActorSystem system, Exchange live) : IPipelines
    {
        public Task<Snapshot> CheckpointAsync() => live.CaptureAsync(StateForm.Checkpoint);

        public async Task<IReplay> StartReplayAsync(Snapshot? snapshot, Backlog output)
        {
            var parts = new ExchangeParts(live.Parts.Settings) { Partition = live.Parts.Partition, Backlog = output };
            return await PastExchange.StartAsync(system, parts, snapshot).ConfigureAwait(false);
        }
    }
}
