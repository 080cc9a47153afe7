using ActorExchange.Client;
using ActorExchange.Persistence.Databases;
using ActorExchange.Protocol;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Persistence;
using Akka.Persistence.Sql;
using Akka.Persistence.Sql.Config;

namespace ActorExchange.Persistence.Writing;

/// <summary>
/// Akka.Persistence.Sql, in an ActorSystem of its own. It touches no database until it is written to.
/// </summary>
internal sealed class SqlPlugin : IAsyncDisposable
{
    private const string JournalId = "akka.persistence.journal.sql";
    private const string SnapshotsId = "akka.persistence.snapshot-store.sql";

    // A write that hangs holds its thread, and must not keep the process from ending.
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly ActorSystem system;
    private readonly PersistenceExtension persistence;
    private readonly IActorRef writer;

    public SqlPlugin(Database journal, Database snapshots)
    {
        var connections = new MultiDataOptionsSetup();
        connections.AddDataOptions(JournalId, journal.PluginOptions);
        connections.AddDataOptions(SnapshotsId, snapshots.PluginOptions);
        var config = Hocon.BuiltIn(typeof(SqlPlugin).Assembly, "persistence.conf")
            .WithFallback(SqlPersistence.DefaultConfiguration);
        system = ActorSystem.Create(
            "store", ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(config), connections));
        persistence = Akka.Persistence.Persistence.Instance.Apply(system);
        var plugin = persistence.JournalFor(JournalId);
        writer = system.ActorOf(ActorFactory.Props(() => new WriterActor(plugin)), "writer");
    }

    public Task AppendAsync(Partition partition, long position, Envelope entry)
    {
        var append = new WriterActor.Append(partition, position, entry);
        writer.Tell(append, ActorRefs.NoSender);
        return append.Done.Task;
    }

    public async Task SaveSnapshotAsync(Partition partition, long position, Envelope snapshot)
    {
        var save = new SaveSnapshot(new SnapshotMetadata(partition.PersistenceId, position, DateTime.UtcNow), snapshot);
        var answer = await persistence.SnapshotStoreFor(SnapshotsId).Ask(save, Database.Patience).ConfigureAwait(false);
        if (answer is SaveSnapshotFailure failure)
            throw failure.Cause;
    }

    public async ValueTask DisposeAsync() =>
        await system.Terminate().WaitAsync(StopTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
