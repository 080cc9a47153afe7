using System.Numerics;
using ActorExchange.Matching;
using ActorExchange.Protocol;
using ActorExchange.Protocol.Operating;
using ActorExchange.Protocol.Packed;
using ActorExchange.Protocol.Sessions;

namespace ActorExchange.Actors.Sessions;

/// <summary>
/// Suspensions and limits, as of the last amendment that has entered the pipeline. What they refuse is journaled as
/// refused, so a replay needs neither them nor a clock.
/// </summary>
internal sealed class Restrictions(TimeProvider clock)
{
    private readonly Dictionary<string, Restriction> byAccount = [];

    /// <summary>Null if the account may do anything.</summary>
    public Restriction? Of(Session session) => byAccount.GetValueOrDefault(session.Account.Name);

    public bool IsOperator(Session session) =>
        session.Identity?.Role == Role.Operator && Of(session)?.IsSuspended != true;

    public void Apply(AccountAmendment account)
    {
        if (account is { IsSuspended: false, Limits: { OrderValue: null, CommandsPerSecond: null } })
            byAccount.Remove(account.Name);
        else
            byAccount[account.Name] = new Restriction(account.IsSuspended, account.Limits, clock);
    }
}

internal sealed class Restriction(bool isSuspended, AccountLimits limits, TimeProvider clock)
{
    // The commands that it may send at once. They build up at its rate, to one second's worth.
    private double allowed = limits.CommandsPerSecond ?? 0;
    private long countedAt = clock.GetTimestamp();

    public bool IsSuspended => isSuspended;

    /// <summary>Counts a command. A cancel is never refused, or an account could be held in its orders.</summary>
    public Reason Check(in PackedCommand command)
    {
        var isInTime = TryCount();
        return command.Kind is not (CommandKind.Place or CommandKind.Modify) ? Reason.None
            : isSuspended ? Reason.Suspended
            : !isInTime ? Reason.Rate
            : limits.OrderValue is { } most && !IsWorthAtMost(command, most) ? Reason.OrderValue
            : Reason.None;
    }

    private static bool IsWorthAtMost(in PackedCommand order, decimal most)
    {
        // A sell stop sells at about its stop, or lower. Any other market order may trade at any price.
        // A modify has no side, so any market stop that it moves counts as a sell does.
        var isBuy = order.Kind == CommandKind.Place && order.Side == Side.Buy;
        var price = order.Price.IsPresent || isBuy ? order.Price : order.Stop;
        if (!price.IsPresent)
            return order.Spend.IsPresent && order.Spend.ToDecimal() <= most;

        // Exactly, though the product can have 38 digits.
        var (value, limit) = (Math.BigMul(price.Units, order.Quantity.Units), Amount.From(most));
        var places = price.Scale + order.Quantity.Scale - limit.Scale;
        return BigInteger.Abs(value) * BigInteger.Pow(10, Math.Max(0, -places))
            <= limit.Units * BigInteger.Pow(10, Math.Max(0, places));
    }

    private bool TryCount()
    {
        if (limits.CommandsPerSecond is not { } rate)
            return true;
        var now = clock.GetTimestamp();
        allowed = Math.Min(rate, allowed + (rate * (double)(now - countedAt) / clock.TimestampFrequency));
        countedAt = now;
        if (allowed < 1)
            return false;
        allowed--;
        return true;
    }
}
