using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Generating;

/// <summary>Writes a random grader script. The same options give the same bytes on every machine.</summary>
internal sealed class Generator
{
    // A cancel picks among its client's latest orders, which are the likeliest to be in a race.
    private const int CancelReach = 8;

    private readonly GeneratorOptions options;
    private readonly TextWriter output;
    private readonly List<uint>[] ordersOfClient;
    private readonly List<int> clientOfOrder = [];
    private ulong state;

    private Generator(GeneratorOptions options, TextWriter output)
    {
        (this.options, this.output, state) = (options, output, options.Seed);
        ordersOfClient = [.. Enumerable.Range(0, options.Clients).Select(_ => new List<uint>())];
    }

    public static void Write(GeneratorOptions options, TextWriter output)
    {
        options.Validate();
        new Generator(options, output).Write();
    }

    private void Write()
    {
        var (orders, cancels) = ((ulong)options.Orders, options.Cancels);
        output.Write($"# Random trading: {options.Clients} clients, {orders:N0} orders and {cancels:N0} cancels.\n");
        output.Write($"# generate {options.ToArguments()}\n{options.Clients}\no\n.\n");
        while (orders + cancels > 0)
        {
            if (clientOfOrder.Count == 0 || Below(orders + cancels) < orders)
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

        output.Write("x\n");
    }

    // The first orders go round the clients and symbols, so that each is used if there are orders enough.
    private void WriteOrder()
    {
        var index = clientOfOrder.Count;
        var client = index < options.Clients ? index : Pick(options.Clients);
        var symbol = index < options.Symbols ? index : Pick(options.Symbols);
        var verb = Below(options.OrderWeight) < options.Mix.Buys ? Verb.Buy : Verb.Sell;
        var id = (uint)index + 1;
        clientOfOrder.Add(client);
        ordersOfClient[client].Add(id);
        var (price, count) = (Within(options.Prices), Within(options.Quantities));
        output.Write($"{client} {(char)verb} {id} {SymbolName(symbol)} {price} {count}\n");
    }

    private void WriteCancel()
    {
        var client = clientOfOrder[Pick(clientOfOrder.Count)];
        var orders = ordersOfClient[client];
        output.Write($"{client} C {orders[^(1 + Pick(Math.Min(orders.Count, CancelReach)))]}\n");
    }

    // A to Z, then AA, AB and so on.
    private static string SymbolName(int index) =>
        (index < 26 ? "" : SymbolName(index / 26 - 1)) + (char)('A' + index % 26);

    private uint Within((uint Least, uint Most) range) => range.Least + (uint)Below(range.Most - range.Least + 1UL);

    private int Pick(int count) => (int)Below((ulong)count);

    // SplitMix64, because System.Random does not promise the same numbers in every version of .NET.
    private ulong Below(ulong limit)
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return Math.BigMul(bits ^ (bits >> 31), limit, out _);
    }
}
