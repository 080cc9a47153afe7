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

    private readonly NumberOption seed = new("--seed", "N", "The same seed gives the same script.", $"{Usual.Seed}");
    private readonly NumberOption clients = new("--clients", "N", "Concurrent clients.", $"{Usual.Clients}");
    private readonly NumberOption orders = new("--orders", "N", "Buys and sells in all.", $"{Usual.Orders}");
    private readonly NumberOption symbols = new("--symbols", "N", "Instruments.", $"{Usual.Symbols}");
    private readonly NumberOption count = new("--count", "N", "Scripts to write, with seeds that count up.", "1");

    private readonly NumberOption prices =
        new("--prices", "LOW-HIGH", "The range of prices.", $"{Usual.Prices.Least}-{Usual.Prices.Most}");

    private readonly NumberOption quantities =
        new("--quantities", "LOW-HIGH", "The range of sizes.", $"{Usual.Quantities.Least}-{Usual.Quantities.Most}");

    private readonly NumberOption mix =
        new("--mix", "B:S:C", "Buys to sells to cancels.", $"{Usual.Mix.Buys}:{Usual.Mix.Sells}:{Usual.Mix.Cancels}");

    private readonly Option<string> folder = new("--out")
    {
        Description = "Write seed-N.in files in this folder instead of to standard output.",
        HelpName = "DIR",
    };

    public static Command Create() => new GenerateCommand().Build();

    private Command Build()
    {
        var command = new Command("generate", "Write random grader scripts from a seed.")
        {
            this.seed, clients, orders, symbols, prices, quantities, mix, count, folder,
        };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult given)
    {
        var count = this.count.Number(given, 1, MaxScripts);
        var options = new GeneratorOptions
        {
            Seed = seed.Number(given, 0UL, ulong.MaxValue),
            Clients = clients.Number(given, 1, Script.MaxThreads),
            Orders = orders.Number(given, 1, GeneratorOptions.MaxOrders),
            Symbols = symbols.Number(given, 1, GeneratorOptions.MaxSymbols),
            Prices = prices.Range(given),
            Quantities = quantities.Range(given),
            Mix = mix.Weights(given),
        };
        options.Validate();

        if (given.GetValue(this.folder) is { } folder)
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
