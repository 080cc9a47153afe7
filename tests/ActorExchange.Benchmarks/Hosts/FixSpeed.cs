using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace ActorExchange.Benchmarks.Hosts;

/// <summary>Times one FIX session. It writes and reads bare text, so that nearly all the work is the host's.</summary>
internal sealed class FixSpeed(Socket socket, string types)
{
    private const int MaxUnanswered = 1200;

    private readonly byte[] input = new byte[1 << 18];
    private int inputLength;
    private long sent, answered, sequence;

    public static void Run(string[] arguments)
    {
        var trial = Trial.Parse(arguments, "orders", "order-cancel", "order-replace-cancel", "replaces");

        // The types of the messages that make up one order's life.
        var types = trial.Flow switch
        {
            "orders" => "D",
            "order-cancel" => "DF",
            "order-replace-cancel" => "DGF",
            _ => $"D{new string('G', 98)}F",
        };
        using var host = new ServedHost(trial, "", "--fix-port", "0");
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.Connect(IPEndPoint.Parse(host.Logged(@"FIX 4\.4 is on (\S+),")));
        Meter.Run(trial, host, clients: 1, (meter, _) => Task.Run(() => new FixSpeed(socket, types).Pipeline(meter)));
    }

    private static string Now() => DateTime.UtcNow.ToString("yyyyMMdd-HH:mm:ss.fff", CultureInfo.InvariantCulture);

    private void Pipeline(Meter meter)
    {
        socket.Send(Encoding.Latin1.GetBytes(Frame('A', Now(), "98=0|108=3600|141=Y")));
        while (!meter.IsOver || answered < sent)
        {
            var (requests, now) = (new StringBuilder(), Now());
            while (!meter.IsOver && sent - answered < MaxUnanswered)
                requests.Append(Request(sent++, now));
            socket.Send(Encoding.Latin1.GetBytes(requests.ToString()));
            meter.Count(ReadAnswers());
        }
    }

    // Nothing trades, and each cancel or replace names the request just before it.
    private string Request(long number, string now)
    {
        var (type, order) = (types[(int)(number % types.Length)], number / types.Length);
        var named = $"11={number}|55=S{order % 16}|54=1|60={now}";
        return Frame(type, now, type switch
        {
            'D' => $"{named}|40=2|44={100 + (order % 50)}|38=10",
            'G' => $"{named}|41={number - 1}|40=2|44={101 + (number % 50)}|38=12",
            _ => $"{named}|41={number - 1}",
        });
    }

    private string Frame(char type, string now, string fields)
    {
        var body = $"35={type}|49=CLIENT1|56=EXCHANGE|34={++sequence}|52={now}|{fields}|";
        var text = $"8=FIX.4.4|9={body.Length}|{body}".Replace('|', '\x01');
        return $"{text}10={text.Sum(character => character) % 256:D3}\x01";
    }

    private int ReadAnswers()
    {
        var count = socket.Receive(input.AsSpan(inputLength));
        if (count == 0)
            throw new IOException("the host has hung up");
        var before = answered;
        var rest = input.AsSpan(0, inputLength + count);
        while (rest.IndexOf("\u000110="u8) is >= 0 and var end && end + 8 <= rest.Length)
        {
            Check(Encoding.Latin1.GetString(rest[..(end + 1)]).Replace('\x01', '|'));
            rest = rest[(end + 8)..];
        }
        rest.CopyTo(input);
        inputLength = rest.Length;
        return (int)(answered - before);
    }

    private void Check(string message)
    {
        if (Has("35=A"))
            return;
        var execType = types[(int)(answered % types.Length)] switch { 'D' => '0', 'G' => '5', _ => '4' };
        if (!Has($"11={answered}") || !Has($"150={execType}"))
            throw new IOException($"request {answered} was answered with {message}");
        answered++;

        bool Has(string field) => message.Contains($"|{field}|", StringComparison.Ordinal);
    }
}
