using System.CommandLine;
using ActorExchange.Gateways.Sockets;
using ActorExchange.Grader.Generating;
using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange generate</c>: writes seeded grader scripts.</summary>
internal sealed class GenerateCommand
{
    private const int MaxScripts = 100_000;

    private static readonly GeneratorOptions Usual = new();

    private readonly NumberOption _seed = new("--seed", "N", "The same seed gives the same script.", $"{Usual.Seed}");
    private readonly NumberOption _clients = new("--clients", "N", "Concurrent clients.", $"{Usual.Clients}");
    private readonly NumberOption _orders = new("--orders", "N", "Buys and sells in all.", $"{Usual.Orders}");
    private readonly NumberOption _symbols = new("--symbols", "N", "Instruments.", $"{Usual.Symbols}");
    private readonly NumberOption _count = new("--count", "N", "Scripts to write, with seeds that count up.", "1");

    private readonly NumberOption _prices =
        new("--prices", "LOW-HIGH", "The range of prices.", $"{Usual.Prices.Least}-{Usual.Prices.Most}");

    private readonly NumberOption _quantities =
        new("--quantities", "LOW-HIGH", "The range of sizes.", $"{Usual.Quantities.Least}-{Usual.Quantities.Most}");

    private readonly NumberOption _mix =
        new("--mix", "B:S:C", "Buys to sells to cancels.", $"{Usual.Mix.Buys}:{Usual.Mix.Sells}:{Usual.Mix.Cancels}");

    private readonly Option<string> _folder = new("--out")
    {
        Description = "Write seed-N.in files in this folder instead of to standard output.",
        HelpName = "DIR",
    };

    public static Command Create() => new GenerateCommand().Build();

    private Command Build()
    {
        var command = new Command("generate", "Write random grader scripts from a seed.")
        {
            _seed, _clients, _orders, _symbols, _prices, _quantities, _mix, _count, _folder,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        var count = _count.Number(given, 1, MaxScripts);
        var options = new GeneratorOptions
        {
            Seed = _seed.Number(given, 0UL, ulong.MaxValue),
            Clients = _clients.Number(given, 1, Script.MaxThreads),
            Orders = _orders.Number(given, 1, GeneratorOptions.MaxOrders),
            Symbols = _symbols.Number(given, 1, GeneratorOptions.MaxSymbols),
            Prices = _prices.Range(given),
            Quantities = _quantities.Range(given),
            Mix = _mix.Weights(given),
        };
        options.Validate();

        if (given.GetValue(_folder) is { } folder)
            WriteFiles(options, count, folder);
        else if (count == 1)
            Write(options, StandardOutput.Open());
        else
            throw new InputException("--count needs --out DIR, since a file holds one script");
    }

    private static void WriteFiles(GeneratorOptions options, int count, string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"--out takes a folder, not {LineReader.Quote(folder)}");
        Directory.CreateDirectory(folder);
        for (var written = 0; written < count; written++, options = options with { Seed = options.Seed + 1 })
            Write(options, File.Create(Path.Combine(folder, $"seed-{options.Seed}.in")));
    }

    private static void Write(GeneratorOptions options, Stream output)
    {
        using var text = new StreamWriter(output, bufferSize: 64 * 1024);
        Generator.Write(options, text);
    }
}
