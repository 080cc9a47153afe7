using ActorExchange.Protocol.Packed;

namespace ActorExchange.Protocol;

/// <summary>Pays into an account. It needs an operator's account, and is safe to send again.</summary>
/// <param name="Ref">Names this transfer for good. A repeat gets the first answer again, and changes nothing.</param>
/// <param name="Account">Who gets it.</param>
/// <param name="Asset">What is paid.</param>
/// <param name="Amount">How much.</param>
public sealed record Deposit(ulong Ref, string Account, string Asset, decimal Amount) : Command
{
    internal override PackedCommand Pack() =>
        PackedCommand.ForBalance(CommandKind.Deposit, Ref, new(Account, Asset), Packed.Amount.From(Amount));
}

/// <summary>Pays out of what is available. It needs an operator's account, and is safe to send again.</summary>
/// <param name="Ref">Names this transfer for good, among deposits too.</param>
/// <param name="Account">Who pays.</param>
/// <param name="Asset">What is paid.</param>
/// <param name="Amount">How much.</param>
public sealed record Withdraw(ulong Ref, string Account, string Asset, decimal Amount) : Command
{
    internal override PackedCommand Pack() =>
        PackedCommand.ForBalance(CommandKind.Withdraw, Ref, new(Account, Asset), Packed.Amount.From(Amount));
}

/// <summary>Sets how far below 0 an account's orders may take a balance. It needs an operator's account.</summary>
/// <param name="Account">Who gets the credit.</param>
/// <param name="Asset">In what.</param>
/// <param name="Amount">The whole credit, in place of the last. Lowering it removes no order.</param>
public sealed record SetCredit(string Account, string Asset, decimal Amount) : Command
{
    internal override PackedCommand Pack() =>
        PackedCommand.ForBalance(CommandKind.Credit, 0, new(Account, Asset), Packed.Amount.From(Amount));
}
