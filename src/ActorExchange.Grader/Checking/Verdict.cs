using System.Text.Json;
using ActorExchange.Grader.Scripts;

namespace ActorExchange.Grader.Checking;

/// <summary>How a run ended.</summary>
/// <param name="Violation">The rule that it broke, or null if it passed.</param>
/// <param name="Lines">How many lines the engine printed.</param>
/// <param name="RestingOrders">How many orders a passing run left in the books.</param>
internal sealed record Verdict(Violation? Violation, int Lines, int RestingOrders = 0);

/// <summary>A broken rule, with as much of its setting as is known.</summary>
internal sealed record Violation(Rule Rule, string Cause)
{
    public OutputLine? Output { get; init; }

    public ScriptCommand? Command { get; init; }

    /// <summary>The book just before <see cref="Output"/>, as lines of text.</summary>
    public string? Book { get; init; }

    public override string ToString() =>
        $"rule {JsonNamingPolicy.KebabCaseLower.ConvertName(Rule.ToString())}: {Cause}"
        + (Output is { } output ? $"\noutput line {output.Number}: {output}" : "")
        + (Command is { } command ? $"\n{command.Place}: {command}" : "")
        + (Book is null ? "" : $"\n{Book}");
}
