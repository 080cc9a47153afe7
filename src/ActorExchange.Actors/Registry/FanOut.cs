using ActorExchange.Actors.Pipeline;
using ActorExchange.Actors.Rules;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

/// <summary>Makes the steps of whatever concerns whole instruments, many orders at once, or the ledger.</summary>
internal sealed class FanOut(OpenOrders orders, Listings listings)
{
    // This many orders fit an array even if they are all in one book, with every option at its longest.
    private const int MaxOrdersInSnapshot = 24_000_000;

    /// <summary>Whether batches go through the ledger. It stays so, or one batch could overtake another.</summary>
    public bool NeedsLedger { get; set; }

    public void Apply(Directive directive, ResolvedBatch output)
    {
        if (directive is not HostStarted started)
            return;
        ToEachInstrument(StepKind.ApplyRules, Step.NoCommand, output);
        listings.Apply(started.Rules, output);
        NeedsLedger |= started.Rules.Funds.HasAssets;
        if (orders.Count > 0)
            DisownSocketOrders();
    }

    public void Resolve(int index, ResolvedBatch output)
    {
        var command = output.Sequenced.Input.Unpack(index);
        switch (command.Kind)
        {
            case CommandKind.CancelAll:
                // A book finds an account's orders without a search of all its other symbols.
                if (command.Symbol.IsNone)
                    ToEachOrder(StepKind.CancelIfOpen, index, output, _ => true);
                else
                    ToInstrument(StepKind.CancelAll, index, output, command.Symbol);
                output.Steps.Add() = Step.Answer(index, Reason.None);
                break;
            case CommandKind.Disconnect:
                RemoveOrders(
                    command.Account, index, output, route => route.Origin == command.Origin, Reason.Disconnect);
                break;
            case var kind when kind.IsForInstrument():
                output.Steps.Add() = ChangePhase(command, index, output);
                break;
            case var kind when kind.IsTimed():
                ToInstrument(StepKind.ChangePhase, index, output, command.Symbol);
                break;
            case var kind when kind.IsForBalance():
                output.Steps.Add() = Transfer(command, index);
                break;
            case CommandKind.Query:
                Resolve(output.Sequenced.Input.QueryAt(index), index, output);
                break;
        }
    }

    public void Save(SnapshotParts snapshot, ResolvedBatch output)
    {
        if (orders.Count > MaxOrdersInSnapshot)
            snapshot.GiveUp();
        snapshot.Add(bytes =>
        {
            bytes.Fixed(output.Sequenced.Time);
            listings.Rules.Write(bytes);
            orders.Save(bytes, withFinished: snapshot.Form != StateForm.Checkpoint);
        });
        if (snapshot.IsOversized)
            return;
        (snapshot.HasLongSymbols, snapshot.Rules) = (listings.HasLongSymbols, listings.Rules);
        snapshot.Instruments = new ReadOnlyMemory<byte>[listings.Symbols.Count];
        ToEachInstrument(StepKind.Save, Step.NoCommand, output);
    }

    public void ToInstrument(StepKind kind, int index, ResolvedBatch output, Symbol symbol)
    {
        if (listings.Symbols.Find(symbol) is { IsNone: false } instrument)
            output.Steps.Add() = new Step(kind, index, instrument);
    }

    public void RemoveOrders(int account, int index, ResolvedBatch output, Func<Route, bool> test, Reason reason) =>
        Repeat(new Step(StepKind.RemoveIfOpen, index, InstrumentNumber.None, Reason: reason), account, output, test);

    private void Resolve(Query query, int index, ResolvedBatch output)
    {
        var named = listings.Symbols.Find(query.Symbol);
        bool IsInScope(Route route) => query.Symbol.IsNone || route.Instrument == named;

        if (query.Holder is not null)
            output.Steps.Add() = new Step(StepKind.Balances, index, InstrumentNumber.None);
        else if (query.Kind == QueryKind.GetOrders)
            ToEachOrder(StepKind.DescribeIfOpen, index, output, IsInScope);
        else if (query is { Kind: QueryKind.GetInstruments } or { Kind: QueryKind.GetAllOrders, Symbol.IsNone: true })
            ToEachInstrument(StepKind.Query, index, output);
        else
            ToInstrument(StepKind.Query, index, output, query.Symbol);
    }

    private Step ChangePhase(in PackedCommand command, int index, ResolvedBatch output)
    {
        if (command.Refusal != Reason.None)
            return Step.Answer(index, command.Refusal);
        return listings.Resolve(command.Symbol, output, out var instrument) is not Reason.None and var rejection
            ? Step.Answer(index, rejection)
            : new Step(StepKind.ChangePhase, index, instrument);
    }

    private Step Transfer(in PackedCommand command, int index) =>
        command.Refusal != Reason.None ? Step.Answer(index, command.Refusal)
        : listings.Rules.Funds.HasAssets ? new Step(StepKind.Transfer, index, InstrumentNumber.None)
        : Step.Answer(index, Reason.Asset);

    // Connections are numbered from 1 again, and must not inherit the orders of earlier ones.
    private void DisownSocketOrders()
    {
        foreach (var (id, route) in orders.Where(Sender.SocketAccount, route => route.Origin != 0))
            orders.Of(Sender.SocketAccount).Replace(id, route with { Origin = 0 });
    }

    private void ToEachInstrument(StepKind kind, int index, ResolvedBatch output)
    {
        foreach (var instrument in listings.All)
            output.Steps.Add() = new Step(kind, index, instrument);
    }

    private void ToEachOrder(StepKind kind, int index, ResolvedBatch output, Func<Route, bool> test) =>
        Repeat(new(kind, index, InstrumentNumber.None), output.Sequenced.Input.Commands[index].Account, output, test);

    private void Repeat(Step step, int account, ResolvedBatch output, Func<Route, bool> test)
    {
        foreach (var (id, route) in orders.Where(account, test))
        {
            output.Steps.Add() = step with { Instrument = route.Instrument, Slot = route.Slot };
            if (step.Kind != StepKind.DescribeIfOpen)
                orders.Remove(new OrderKey(account, id));
        }
    }
}
