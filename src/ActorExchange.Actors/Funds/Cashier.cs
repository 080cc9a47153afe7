using ActorExchange.Matching;
using ActorExchange.Protocol.Packed;

namespace ActorExchange.Actors.Funds;

/// <summary>Decides deposits, withdrawals and changes of credit.</summary>
internal sealed class Cashier(Ledger ledger)
{
    /// <summary>Null, with nothing changed, if the answer depends on steps that are not yet settled.</summary>
    public Reason? TryAdmit(in PackedCommand command, out Reservation reservation)
    {
        reservation = default;
        var transfer = new Transfer(command.Kind, command.Balance!, command.Quantity, Reason.None);
        if (command.Kind == CommandKind.Credit)
            return TrySetCredit(transfer, ref reservation);

        var spent = ledger.Transfers.ByRef;
        if (spent.TryGetValue(command.Id, out var first))
            return first with { Answer = Reason.None } == transfer ? first.Answer : Reason.DuplicateId;
        if (spent.Count >= ledger.Rules.Funds.MaxTransfers)
            return Reason.Capacity;
        var answer = TryMove(transfer, ref reservation);
        if (answer is { } given)
            spent.Add(command.Id, transfer with { Answer = given });
        return answer;
    }

    private Reason? TryMove(Transfer transfer, ref Reservation reservation)
    {
        if (ledger.SupplyOf(transfer.Balance.Asset) is not { } supply)
            return Reason.Asset;
        var (units, isDeposit) = (supply.Asset.UnitsOf(transfer.Amount), transfer.Kind == CommandKind.Deposit);
        if (units <= 0 || (isDeposit && units > supply.Room))
            return Reason.Quantity;

        var wallet = isDeposit ? Fund(transfer.Balance.Account, supply) : ledger.Wallets.Find(transfer.Balance.Account);
        if (wallet is null)
            return isDeposit ? Reason.Capacity : Reason.Funds;
        if (!isDeposit && units > (wallet.Find(supply)?.AtLeast ?? 0))
            return ledger.IsExact(wallet) ? Reason.Funds : null;
        reservation = new Reservation(wallet.Of(supply), isDeposit ? -units : units);
        supply.Deposited -= reservation.Units;
        return Reason.None;
    }

    private Reason? TrySetCredit(Transfer credit, ref Reservation reservation)
    {
        if (ledger.SupplyOf(credit.Balance.Asset) is not { } supply)
            return Reason.Asset;
        var (units, known) = (supply.Asset.UnitsOf(credit.Amount), ledger.Wallets.Find(credit.Balance.Account));
        if (units < 0)
            return Reason.Quantity;
        if (known is not null && !ledger.IsExact(known))
            return null;

        var old = known?.Find(supply);
        var rise = Math.Max(units, -old?.AtLeast ?? 0) - (old?.Exposure ?? 0);
        if (rise > supply.RoomForCredit)
            return Reason.Quantity;
        if (Fund(credit.Balance.Account, supply)?.Of(supply) is not { } holding)
            return Reason.Capacity;
        (holding.Credit, holding.Exposure, supply.Exposure) = (units, holding.Exposure + rise, supply.Exposure + rise);
        reservation = new Reservation(holding, 0);
        return Reason.None;
    }

    /// <summary>Null if there is no room for another account.</summary>
    private Wallet? Fund(string account, Supply supply)
    {
        if (ledger.Wallets.Find(account) is not { IsFunded: true })
        {
            if (ledger.Transfers.Holders >= ledger.Rules.Funds.MaxHolders)
                return null;
            ledger.Transfers.Holders++;
        }
        var wallet = ledger.Wallets.Named(account);
        wallet.IsFunded = supply.IsUsed = true;
        return wallet;
    }
}
