using ActorExchange.Actors.Rules;
using ActorExchange.Actors.Settings;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Sessions;

/// <summary>The refusals that depend on who sent a command, and to where. They are journaled with it.</summary>
internal sealed class Gate(Venue venue, Partition partition, Restrictions restrictions)
{
    public Reason RefusalOf(in PackedCommand command, Session session, Restriction? restriction)
    {
        var restricted = restriction?.Check(command) ?? Reason.None;

        // An order comes to a partition other than its symbol's because its id was claimed here first, or because its
        // client does not know that the symbol has assets.
        if ((command.Kind == CommandKind.Place || command.Kind.IsForInstrument())
            && !venue.IsIn(partition, command.Symbol))
        {
            var isClaimed = command.Kind == CommandKind.Place && !partition.Holds(command.Symbol);
            return isClaimed ? Reason.DuplicateId : Reason.Symbol;
        }
        return command.Kind.NeedsOperator() && !restrictions.IsOperator(session) ? Reason.NotOperator
            : command.Balance is { } balance && !MayHold(balance.Account) ? Reason.Account
            : restricted;
    }

    // Money for a mistyped name would be out of everyone's reach.
    private bool MayHold(string account) => account is not ""
        && (venue.Accounts.IsSandbox || account is Funding.FeeAccount
            || venue.Accounts.FindByName(account) is not null);
}
