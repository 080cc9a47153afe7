using ActorExchange.Actors.Durability;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Registry;
using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Sessions;
using ActorExchange.Matching;
using ActorExchange.Persistence;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Cluster;

/// <summary>
/// Watches a single host's journal replay, and writes the journals that a cluster would have made of the same commands.
/// </summary>
internal sealed class JournalSplitter(Store target) : IReportSink
{
    private const int EntryBytes = 1 << 20;

    private readonly Output[] outputs =
        [.. Enumerable.Range(0, target.Options.Partitions).Select(index => new Output(target.Journal(index)))];
    private readonly PriorityQueue<Output, long> expiries = new();
    private readonly Dictionary<int, IdMap<ulong>> owners = [];
    private readonly SessionTable sessions = new();
    private TradingRules rules = TradingRules.None;
    private long time;

    public void Publish(RoutedBatch batch)
    {
        (time, rules) = (batch.Sequenced.Time, batch.Resolved.Rules);

        // An order expires at the first batch that is late enough, so its partition needs this one too.
        // Every partition gets an amendment's batch, which may hold nothing else.
        while (expiries.TryPeek(out var due, out var until) && until <= time)
        {
            expiries.Dequeue();
            if (batch.Input.Amended is null)
                due.Batch.Add(new PackedCommand { Kind = CommandKind.Tick });
        }
        foreach (var opened in batch.Input.Directives.OfType<SessionOpened>())
            sessions.Open(opened);

        var reports = batch.ReadReports();
        for (var index = 0; index < batch.Input.Count; index++)
        {
            // Each partition counts only its own symbols and orders, so it would not refuse the same ones by itself.
            var command = batch.Input.Unpack(index);
            reports.SkipTo(index);
            var isOverLimit = reports.MoveNext(index) && reports.Current.Reason is Reason.Capacity or Reason.OpenOrders;
            Route(isOverLimit && command.Balance is null ? command with { Refusal = reports.Current.Reason } : command);
        }
        foreach (var (index, output) in outputs.Index())
        {
            var partition = new Partition(index, outputs.Length);
            output.Batch.Directives.AddRange(batch.Input.Directives.Select(directive => directive switch
            {
                HostStarted started => new HostStarted(started.Rules.Within(partition)),
                Amended amended => Amended.In(partition, amended.Amendment) with { Account = amended.Account },
                _ => directive,
            }));
            output.EndBatch(time);
        }
    }

    /// <summary>
    /// Closes the old sessions, whose report numbers mean nothing in the cluster, and writes what is left.
    /// </summary>
    public async Task FinishAsync()
    {
        foreach (var session in sessions.Sessions.ToList())
        {
            var own = new PackedCommand { Account = session.Account.Number, Origin = session.Number };
            if (session.CancelOnDisconnect)
                Route(own with { Kind = CommandKind.Disconnect });
            Route(own with { Kind = CommandKind.CloseSession });
        }
        foreach (var output in outputs)
        {
            output.EndBatch(time);
            await output.WriteAsync();
        }

        var claims = target.IdClaims;
        foreach (var (account, map) in owners)
        {
            var (ids, partitions) = map.Entries().Sorted();
            foreach (var chunk in ids.Zip(partitions).Chunk(100_000))
            {
                await claims.ResolveAsync(
                    sessions[account].Name, [.. chunk.Select(claim => claim.First)],
                    [.. chunk.Select(claim => (byte)(claim.Second - 1))]);
            }
        }
    }

    private void Route(in PackedCommand command)
    {
        if (command.Kind == CommandKind.CloseSession)
            sessions.Close(sessions.ByNumber(command.Origin));
        if (OwnerOf(command) is not { } owner)
        {
            foreach (var output in outputs)
                output.Batch.Add(command);
            return;
        }
        outputs[owner].Batch.Add(command);
        if (command.Until > time)
            expiries.Enqueue(outputs[owner], command.Until);
    }

    /// <summary>Null for a command that every partition needs.</summary>
    private int? OwnerOf(in PackedCommand command)
    {
        if (command.Kind.IsForBalance() || outputs.Length == 1)
            return Partition.OfLedger;
        if (command.Kind is not (CommandKind.Place or CommandKind.Cancel or CommandKind.CancelOwn
            or CommandKind.Modify))
            return command.Symbol.IsNone ? null : PartitionOf(command.Symbol);
        if (!owners.TryGetValue(command.Account, out var ids))
            ids = owners[command.Account] = new();
        if (command.Kind == CommandKind.Place && ids[command.Id] == 0)
            ids.Claim(command.Id) = (ulong)PartitionOf(command.Symbol) + 1;
        return Math.Max(0, (int)ids[command.Id] - 1);
    }

    private int PartitionOf(Symbol symbol) =>
        Partition.Of(symbol, outputs.Length, isFunded: rules.For(symbol).Funding is not null);

    private sealed class Output(IJournal journal)
    {
        private readonly ByteWriter entry = new();
        private long position;

        public CommandBatch Batch { get; } = new(new SymbolTable());

        public void EndBatch(long time)
        {
            if (!Batch.IsEmpty)
                BatchCodec.Write(entry, new SequencedBatch { Input = Batch, Time = time });
            Batch.Clear();

            // A sink may block, and the replay then waits for it.
            if (entry.Length >= EntryBytes)
                WriteAsync().GetAwaiter().GetResult();
        }

        public async Task WriteAsync()
        {
            if (entry.Length > 0)
                await journal.AppendAsync(++position, entry.Written);
            entry.Clear();
        }
    }
}
