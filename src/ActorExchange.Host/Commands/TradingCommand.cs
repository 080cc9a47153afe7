using ActorExchange.Matching;
using ActorExchange.Protocol;

namespace ActorExchange.Host.Commands;

/// <summary><c>exchange halt</c>, <c>resume</c>, <c>auction</c> and <c>uncross</c>.</summary>
internal static class TradingCommand
{
    public static Command CreateHalt() =>
        Create("halt", "Make an instrument accept only cancels.", symbol => new HaltInstrument(symbol), "is halted");

    public static Command CreateResume() =>
        Create("resume", "Let a halted instrument trade again.", symbol => new ResumeInstrument(symbol), "is trading");

    public static Command CreateAuction() =>
        Create("auction", "Start a call, in which orders gather.", symbol => new StartAuction(symbol), "is in a call");

    public static Command CreateUncross() =>
        Create("uncross", "End a call with trades at one price.", symbol => new Uncross(symbol), "is trading");

    private static Command Create(string name, string description, Func<string, Protocol.Command> order, string outcome)
    {
        var symbol = new SymbolArgument();
        var connection = new ConnectionOptions();
        var command = new Command(name, description) { symbol };
        connection.AddTo(command);
        command.SetAction(async (given, cancellation) =>
        {
            var instrument = symbol.Of(given);
            await using var client = await connection.ConnectAsync(given);
            var answer = (await client.SubmitAsync(order(instrument), cancellation))[^1];
            await Console.Error.WriteLineAsync(answer.Reason switch
            {
                Reason.None => $"{instrument} {outcome}.",
                Reason.NotOperator => $"exchange: cannot {name} {instrument}: '{client.Account}' is not an operator",
                Reason.Symbol => $"exchange: cannot {name} {instrument}: it is not listed",
                _ => $"exchange: cannot {name} {instrument}: {answer.Explanation}",
            });
            return answer.Reason == Reason.None ? 0 : Startup.CommandLine.Failed;
        });
        return command;
    }
}
