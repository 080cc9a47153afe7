using System.Text;
using Google.Protobuf;

namespace ActorExchange.Tests.Releases;

/// <summary>
/// What a host has told its clients, as one list for each thing whose order is promised: a session's reports, a feed,
/// or the replies to one actor. How the host cut them into packets leaves no trace.
/// </summary>
internal sealed class Heard
{
    public const string Heartbeat = "heartbeat";

    private const int ExchangeSerializer = 3211;

    private readonly Dictionary<string, List<string>> lists = [];
    private readonly Dictionary<string, int> heartbeats = [];
    private readonly Dictionary<string, long> packets = [];

    public HashSet<string> InstrumentFeeds { get; } = [];

    public IEnumerable<string> Lines =>
        lists.OrderBy(list => list.Key, StringComparer.Ordinal)
            .SelectMany(list => list.Value.Select(item => $"{list.Key}: {item}"));

    public void Add(string list, string item)
    {
        if (item == Heartbeat)
            heartbeats[list] = heartbeats.GetValueOrDefault(list) + 1;
        else if (!lists.TryAdd(list, [item]))
            lists[list].Add(item);
    }

    public void Count(string link, long number)
    {
        Assert.True(number == packets.GetValueOrDefault(link), $"{link}: packet {number} is out of turn");
        packets[link] = number + 1;
    }

    /// <summary>Whether all that the other has heard is here. It fails at once on anything that differs.</summary>
    public bool Covers(Heard release)
    {
        var isCovered = release.heartbeats.All(beats => heartbeats.GetValueOrDefault(beats.Key) >= beats.Value);
        foreach (var (name, expected) in release.lists)
        {
            var actual = lists.GetValueOrDefault(name, []);
            foreach (var (then, now) in expected.Zip(actual).Where(pair => pair.First != pair.Second))
                Assert.Fail($"{name}\nthe release: {then}\ntoday:       {now}");
            isCovered &= actual.Count >= expected.Count;
        }
        return isCovered;
    }

    // The numbers below are those of the fields in Akka's WireFormats.proto and ContainerFormats.proto.
    public void FromHost(string connection, byte[] frame)
    {
        if (Field(frame[4..], 2, 2, 1, 1) is { } system)
            Add(connection, $"associated with {Encoding.UTF8.GetString(system)}");
        if (Field(frame[4..], 1, 2) is not { } envelope)
            return;
        var (recipient, payload) = (Actor(connection, Field(envelope, 1, 1)), Field(envelope, 2)!);
        if (SerializerOf(payload) == ExchangeSerializer)
            new ReleasedReader(Field(payload, 1)!).Read(recipient, this);
        else
            Add(recipient, $"Akka's {Encoding.UTF8.GetString(Field(payload, 3) ?? [])}");
    }

    public void FromClient(string connection, byte[] frame)
    {
        if (Field(frame[4..], 1, 2) is { } envelope && Field(envelope, 2) is { } payload
            && SerializerOf(payload) == ExchangeSerializer)
            new ReleasedReader(Field(payload, 1)!).ReadRequest(Actor(connection, Field(envelope, 4, 1)), this);
    }

    private static string Actor(string connection, byte[]? path) =>
        $"{connection} {Encoding.UTF8.GetString(path ?? [])}";

    private static int? SerializerOf(byte[] payload) => Seek(payload, 2)?.ReadInt32();

    /// <summary>The bytes at a path of nested fields.</summary>
    private static byte[]? Field(byte[] message, params int[] path) => path.Aggregate(
        (byte[]?)message, (outer, number) => outer is null ? null : Seek(outer, number)?.ReadBytes().ToByteArray());

    private static CodedInputStream? Seek(byte[] message, int number)
    {
        var input = new CodedInputStream(message);
        for (uint tag; (tag = input.ReadTag()) != 0; input.SkipLastField())
        {
            if (WireFormat.GetTagFieldNumber(tag) == number)
                return input;
        }
        return null;
    }
}
