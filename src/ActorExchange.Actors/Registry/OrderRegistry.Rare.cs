using ActorExchange.Actors.Pipeline;
using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Registry;

// Everything that is not a single order, cancel or modify. Much of it fans out into many steps.
internal sealed partial class OrderRegistry
{
    /// <summary>The one id space of the socket protocol, in which orders belong to connections.</summary>
    public const int SocketAccount = 0;

    public void AddStepForEachInstrument(Batch batch, StepKind kind, int command = Step.Nobody)
    {
        for (var instrument = 0; instrument < Listings.Count; instrument++)
            AddStep(batch, kind, command, instrument);
    }

    private void Apply(Directive directive, Batch batch)
    {
        if (directive is not HostStarted started)
            return;
        AddStepForEachInstrument(batch, StepKind.ApplyRules);
        Listings.Apply(started.Rules, batch);

        // Connections are numbered from 1 again, and must not inherit the orders of earlier ones.
        if (Orders.Count > 0)
            DisownSocketOrders();
    }

    private void DisownSocketOrders()
    {
        foreach (var (key, route) in Orders.Where(SocketAccount, route => route.Origin != 0))
        {
            Orders.Remove(key);
            Orders.Add(key, new Route(route.Instrument, origin: 0));
        }
    }

    private Reason ResolveRare(PackedCommand command, int index, Batch batch)
    {
        var named = Listings.Find(command.Symbol);
        bool IsInScope(Route route) => command.Symbol.IsNone || route.Instrument == named;

        switch (command.Kind)
        {
            case CommandKind.CancelAll:
                // A book finds an account's orders without a search of all its other symbols.
                if (command.Symbol.IsNone)
                    AddStepForEachOrder(batch, StepKind.CancelIfOpen, index, IsInScope);
                else if (named != Step.Nobody)
                    AddStep(batch, StepKind.Execute, index, named);
                AddAnswer(batch, index, Reason.None);
                break;
            case CommandKind.Disconnect:
                AddStepForEachOrder(batch, StepKind.RemoveIfOpen, index, route => route.Origin == command.Origin);
                break;
            case CommandKind.GetOrders:
                AddStepForEachOrder(batch, StepKind.DescribeIfOpen, index, IsInScope);
                break;
            case CommandKind.Halt or CommandKind.Resume:
                var rejection = command.Refusal != Reason.None
                    ? command.Refusal
                    : Listings.Resolve(command.Symbol, batch, out named);
                if (rejection == Reason.None)
                    AddStep(batch, StepKind.Execute, index, named);
                return rejection;
            case CommandKind.GetInstruments:
            case CommandKind.GetAllOrders when command.Symbol.IsNone:
                AddStepForEachInstrument(batch, StepKind.Execute, index);
                break;
            case var _ when command.IsQuery && named != Step.Nobody:
                AddStep(batch, StepKind.Execute, index, named);
                break;
        }
        return Reason.None;
    }

    private void AddStepForEachOrder(Batch batch, StepKind kind, int command, Func<Route, bool> test)
    {
        foreach (var (key, route) in Orders.Where(batch.Commands[command].Account, test))
        {
            AddStep(batch, kind, command, route.Instrument, key.Id);
            if (kind != StepKind.DescribeIfOpen)
                Orders.Remove(key);
        }
    }
}
