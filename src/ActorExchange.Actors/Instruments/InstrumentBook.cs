using System.Runtime.CompilerServices;
using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Instruments;

/// <summary>One symbol's order book in the pipeline's terms: steps go in, and reports come out.</summary>
internal sealed partial class InstrumentBook
{
    // Steps are prefetched and then run in groups of this many.
    private const int Group = 16;

    private readonly BookReporter reporter;
    private InstrumentSpec spec;
    private OrderBook book;

    public InstrumentBook(Symbol symbol, InstrumentSpec spec)
    {
        (Symbol, this.spec) = (symbol, spec);
        reporter = new BookReporter(symbol) { Spec = spec };
        book = new OrderBook(reporter, spec.Limits);
    }

    public Symbol Symbol { get; }

    public void Execute(Slice slice)
    {
        var batch = slice.Batch;
        reporter.Begin(slice);
        book.DepthListener = batch.Watched?.Contains(Symbol) == true ? reporter : null;

        for (var rest = slice.Steps.Span; !rest.IsEmpty; rest = rest[Math.Min(Group, rest.Length)..])
        {
            var steps = rest[..Math.Min(Group, rest.Length)];
            Prefetch(steps, batch.Commands.Span);
            foreach (ref readonly var step in steps)
            {
                reporter.Cause = step.Target;
                if (step.Kind == StepKind.Execute)
                    Execute(batch.Commands[step.Command], batch.Time);
                else
                    ExecuteRare(step, slice);
            }
        }
    }

    private static OrderKey KeyOf(in PackedCommand command) => new(command.Account, command.Id);

    private void Prefetch(ReadOnlySpan<Step> steps, Span<PackedCommand> commands)
    {
        foreach (ref readonly var step in steps)
        {
            if (step.Kind == StepKind.Execute)
                Cache.Prefetch(ref commands[step.Command]);
        }
        foreach (ref readonly var step in steps)
        {
            if (step.Kind == StepKind.Execute)
                book.Prefetch(KeyOf(commands[step.Command]));
        }
    }

    private void Execute(in PackedCommand command, long time)
    {
        // Expires nothing, since the registry put those steps first; it tells the book what is already too late.
        book.AdvanceTo(time);
        var rejection = command.Kind switch
        {
            CommandKind.Place => book.Submit(spec.OrderIn(command)),
            CommandKind.Cancel or CommandKind.CancelOwn => book.Cancel(KeyOf(command)) ? default : Reason.UnknownOrder,
            CommandKind.Modify when command.IfOpen.IsPresent && IsOutdated(command) => Reason.Quantity,
            CommandKind.Modify =>
                book.Modify(KeyOf(command), spec.PriceIn(command.Price), spec.QuantityIn(command.Quantity)),
            _ => ExecuteRare(command),
        };
        if (rejection != Reason.None)
            Reject(command, rejection);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Reject(in PackedCommand command, Reason rejection) => reporter.Answer(
        command,
        rejection,
        command.Kind is CommandKind.Place or CommandKind.Modify
            ? new Diagnosis(spec, book).Of(command, rejection)
            : default);

    private bool IsOutdated(in PackedCommand modify) =>
        book.TryGetOrder(KeyOf(modify), out var open) && open.Order.Quantity != spec.QuantityIn(modify.IfOpen);

    private Reason ExecuteRare(in PackedCommand command)
    {
        switch (command.Kind)
        {
            case CommandKind.Halt or CommandKind.Resume:
                book.IsHalted = command.Kind == CommandKind.Halt;
                reporter.Answer(command, Reason.None);
                break;
            case CommandKind.CancelAll:
                var before = reporter.ReportCount;
                book.CancelAll(command.Account);
                reporter.FinishCancelled(before);
                break;
            case CommandKind.GetAllOrders:
                foreach (var order in book.Orders())
                    reporter.Describe(order);
                break;
            case CommandKind.GetDepth or CommandKind.Watch:
                DescribeLevels(Side.Buy, (int)command.Quantity.Units);
                DescribeLevels(Side.Sell, (int)command.Quantity.Units);
                goto case CommandKind.GetInstruments;
            case CommandKind.GetInstruments:
                reporter.DescribeStatus(book.IsHalted ? ReportKind.Halted : ReportKind.Resumed);
                break;
            case CommandKind.GetTrades:
                reporter.DescribeTrades();
                break;
        }
        return Reason.None;
    }

    private void ExecuteRare(in Step step, Slice slice)
    {
        var key = new OrderKey(
            step.Command == Step.Nobody ? 0 : slice.Batch.Commands[step.Command].Account, step.Argument);
        switch (step.Kind)
        {
            case StepKind.CancelIfOpen:
                book.Cancel(key);
                break;
            case StepKind.RemoveIfOpen:
                book.Remove(key, Reason.Disconnect);
                break;
            case StepKind.DescribeIfOpen when book.TryGetOrder(key, out var order):
                reporter.Describe(order);
                break;
            case StepKind.Expire:
                book.AdvanceTo((long)step.Argument);
                break;
            case StepKind.ApplyRules:
                Apply(slice.Batch.Rules);
                break;
            case StepKind.Save:
                slice.State = Save();
                break;
        }
    }

    private void DescribeLevels(Side side, int count)
    {
        foreach (var level in book.Levels(side).Take(count))
            reporter.LevelChanged(side, level.Price, level.Quantity);
    }
}
