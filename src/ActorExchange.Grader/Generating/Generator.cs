using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Generating;

/// <summary>Writes a random grader script. The same options give the same bytes on every machine.</summary>
internal sealed class Generator
{
    // A cancel picks among its client's latest orders, which are the likeliest to be in a race.
    private const int CancelReach = 8;

    private readonly GeneratorOptions _options;
    private readonly TextWriter _output;
    private readonly List<uint>[] _ordersOfClient;
    private readonly List<int> _clientOfOrder = [];
    private ulong _state;

    private Generator(GeneratorOptions options, TextWriter output)
    {
        (_options, _output, _state) = (options, output, options.Seed);
        _ordersOfClient = [.. Enumerable.Range(0, options.Clients).Select(_ => new List<uint>())];
    }

    public static void Write(GeneratorOptions options, TextWriter output)
    {
        options.Validate();
        new Generator(options, output).Write();
    }

    private void Write()
    {
        var (orders, cancels) = ((ulong)_options.Orders, _options.Cancels);
        _output.Write($"# Random trading: {_options.Clients} clients, {orders:N0} orders and {cancels:N0} cancels.\n");
        _output.Write($"# generate {_options.ToArguments()}\n{_options.Clients}\no\n.\n");
        while (orders + cancels > 0)
        {
            if (_clientOfOrder.Count == 0 || Below(orders + cancels) < orders)
            {
                WriteOrder();
                orders--;
            }
            else
            {
                WriteCancel();
                cancels--;
            }
        }

        _output.Write("x\n");
    }

    // The first orders go round the clients and symbols, so that each is used if there are orders enough.
    private void WriteOrder()
    {
        var index = _clientOfOrder.Count;
        var client = index < _options.Clients ? index : Pick(_options.Clients);
        var symbol = index < _options.Symbols ? index : Pick(_options.Symbols);
        var verb = Below(_options.OrderWeight) < _options.Mix.Buys ? Verb.Buy : Verb.Sell;
        var id = (uint)index + 1;
        _clientOfOrder.Add(client);
        _ordersOfClient[client].Add(id);
        var (price, count) = (Within(_options.Prices), Within(_options.Quantities));
        _output.Write($"{client} {(char)verb} {id} {SymbolName(symbol)} {price} {count}\n");
    }

    private void WriteCancel()
    {
        var client = _clientOfOrder[Pick(_clientOfOrder.Count)];
        var orders = _ordersOfClient[client];
        _output.Write($"{client} C {orders[^(1 + Pick(Math.Min(orders.Count, CancelReach)))]}\n");
    }

    // A to Z, then AA, AB and so on.
    private static string SymbolName(int index) =>
        (index < 26 ? "" : SymbolName(index / 26 - 1)) + (char)('A' + index % 26);

    private uint Within((uint Least, uint Most) range) => range.Least + (uint)Below(range.Most - range.Least + 1UL);

    private int Pick(int count) => (int)Below((ulong)count);

    // SplitMix64, because System.Random does not promise the same numbers in every version of .NET.
    private ulong Below(ulong limit)
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return Math.BigMul(bits ^ (bits >> 31), limit, out _);
    }
}
