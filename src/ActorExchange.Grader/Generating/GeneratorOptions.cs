using ActorExchange.Grader.Scripts;
using ActorExchange.Protocol.Text;

namespace ActorExchange.Grader.Generating;

/// <summary>The shape of a generated script.</summary>
internal sealed record GeneratorOptions
{
    public const int MaxOrders = 5_000_000;
    public const int MaxSymbols = 1_000_000;

    public ulong Seed { get; init; } = 1;

    public int Clients { get; init; } = 4;

    /// <summary>Buys and sells. Cancels come on top, as <see cref="Mix"/> says.</summary>
    public int Orders { get; init; } = 1000;

    public int Symbols { get; init; } = 4;

    public (uint Least, uint Most) Prices { get; init; } = (95, 105);

    public (uint Least, uint Most) Quantities { get; init; } = (1, 20);

    /// <summary>The relative weights of the three commands.</summary>
    public (uint Buys, uint Sells, uint Cancels) Mix { get; init; } = (40, 40, 20);

    public ulong OrderWeight => (ulong)Mix.Buys + Mix.Sells;

    public ulong Cancels => (ulong)Orders * Mix.Cancels / OrderWeight;

    /// <summary>Throws <see cref="InputException"/> unless these options give a script that can be replayed.</summary>
    public void Validate()
    {
        Require(Clients is >= 1 and <= Script.MaxThreads, $"--clients must be from 1 to {Script.MaxThreads}");
        Require(Orders is >= 1 and <= MaxOrders, $"--orders must be from 1 to {MaxOrders}");
        Require(Symbols is >= 1 and <= MaxSymbols, $"--symbols must be from 1 to {MaxSymbols}");
        Require(Prices.Least <= Prices.Most, "--prices must give the lower price first");
        Require(Quantities.Least <= Quantities.Most, "--quantities must give the lower quantity first");
        Require(Quantities.Least >= 1, "--quantities must start at 1 or more");
        Require(OrderWeight > 0, "--mix must have some buys or sells");
        Require(
            Cancels + (ulong)(Orders + 3 * Clients) <= Script.MaxSteps,
            $"--orders and --mix give more than the {Script.MaxSteps:N0} steps that a script may have");
    }

    /// <summary>The arguments of the <c>generate</c> command that give these options.</summary>
    public string ToArguments() =>
        $"--seed {Seed} --clients {Clients} --orders {Orders} --symbols {Symbols} --prices {Prices.Least}-{Prices.Most}"
        + $" --quantities {Quantities.Least}-{Quantities.Most} --mix {Mix.Buys}:{Mix.Sells}:{Mix.Cancels}";

    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new InputException(message);
    }
}
