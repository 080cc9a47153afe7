using ActorExchange.Client.Partitions;
using ActorExchange.Persistence.Postgres;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Binary;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Cluster.Relaying;

/// <summary>
/// A node's part in keeping order ids unique across partitions. A client asks here where each id belongs. Whether or
/// not it has asked, each of its orders is checked here on its way. It belongs to the relay's actor.
/// </summary>
/// <param name="database">Where claims are made.</param>
/// <param name="inActor">Has the actor run an action.</param>
internal sealed class IdDesk(NodeStore database, Action<Action> inActor)
{
    private const int MaxResolving = 1000, MaxResolvingForAccount = 250, MaxHeldPackets = 1000;

    private readonly KnownIds known = new(generationBlocks: 100_000);
    private readonly List<ulong> orderIds = [];
    private readonly List<int> orderPlaces = [];
    private readonly Dictionary<string, int> resolvingFor = [];
    private int resolving;

    /// <summary>How many packets wait behind a check, on all routes.</summary>
    public int HeldPackets { get; set; }

    public bool CanHoldMore => HeldPackets < MaxHeldPackets;

    /// <summary>Claims or looks up ids, and calls back at once if it needs no database for that.</summary>
    /// <param name="account">Whose they are.</param>
    /// <param name="ids">In the order of their commands.</param>
    /// <param name="wanted">As in <see cref="ResolveIds"/>.</param>
    /// <param name="done">Gets <see cref="IdsResolved"/>, a refusal, or null if the client must try again.</param>
    public void Resolve(string account, ulong[] ids, byte[] wanted, Action<SessionMessage?> done)
    {
        var owners = known.Find(account, ids);
        var unknown = new int[owners.Count(ResolveIds.None)];
        for (int at = 0, next = 0; next < unknown.Length; at++)
        {
            if (owners[at] == ResolveIds.None)
                unknown[next++] = at;
        }

        if (unknown.Length == 0 || !TryBegin(account))
        {
            done(unknown.Length == 0 ? new IdsResolved(owners) : null);
            return;
        }

        var (asked, claims) = (Array.ConvertAll(unknown, at => ids[at]), Array.ConvertAll(unknown, at => wanted[at]));
        _ = AskAsync(account, asked, claims, answer =>
        {
            for (var next = 0; answer is IdsResolved found && next < unknown.Length; next++)
                owners[unknown[next]] = found.Partitions[next];
            done(answer is IdsResolved ? new IdsResolved(owners) : answer);
        });
    }

    /// <summary>Claims the ids of a packet's new orders for its partition, and marks those that another has.</summary>
    /// <param name="account">Whose they are.</param>
    /// <param name="partition">Where they are going.</param>
    /// <param name="commands">The packet.</param>
    /// <param name="done">Gets the marked packet, a refusal, or null if the client must try again.</param>
    public void Check(string account, int partition, Commands commands, Action<SessionMessage?> done)
    {
        FindOrders(commands);
        var (places, wanted) = (orderPlaces.ToArray(), new byte[orderIds.Count]);
        Array.Fill(wanted, (byte)partition);
        Resolve(account, [.. orderIds], wanted, answer => done(answer is IdsResolved found
            ? commands with { Check = new(account, Lost(found.Partitions)) }
            : answer));

        int[] Lost(byte[] owners) =>
            owners.SequenceEqual(wanted) ? [] : [.. places.Where((_, at) => owners[at] != partition)];
    }

    private bool TryBegin(string account)
    {
        if (resolving == MaxResolving || resolvingFor.GetValueOrDefault(account) == MaxResolvingForAccount)
            return false;
        (resolving, resolvingFor[account]) = (resolving + 1, resolvingFor.GetValueOrDefault(account) + 1);
        return true;
    }

    private void FindOrders(Commands commands)
    {
        orderIds.Clear();
        orderPlaces.Clear();
        var reader = new ByteReader(commands.Bytes.Span);
        try
        {
            for (var place = 0; place < Math.Min(commands.Count, SessionLimits.PacketCommands); place++)
            {
                if (CommandCodec.TryReadCancel(ref reader, out _))
                    continue;
                CommandCodec.Read(ref reader, out var command);
                if (command.Kind != CommandKind.Place)
                    continue;
                orderIds.Add(command.Id);
                orderPlaces.Add(place);
            }
        }
        catch (InvalidDataException)
        {
            // The partition refuses the whole packet, and says why.
            orderIds.Clear();
            orderPlaces.Clear();
        }
    }

    // No failure here stops the node, since a client chose the input.
    private async Task AskAsync(string account, ulong[] ids, byte[] wanted, Action<SessionMessage?> done)
    {
        SessionMessage? answer = null;
        try
        {
            answer = new IdsResolved(await database.ResolveAsync(account, ids, wanted).ConfigureAwait(false));
        }
        catch (ExchangeException refusal)
        {
            answer = new Goodbye(refusal.Error, refusal.Message);
        }
        catch (Exception error)
        {
            Serilog.Log.Warning("A client must ask again: {Cause:l}", error.Message);
        }

        inActor(() =>
        {
            resolving--;
            if (--resolvingFor[account] == 0)
                resolvingFor.Remove(account);
            if (answer is IdsResolved found)
                known.Add(account, ids, found.Partitions);
            done(answer);
        });
    }
}
