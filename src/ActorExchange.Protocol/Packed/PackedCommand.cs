using System.Runtime.InteropServices;
using ActorExchange.Matching;

namespace ActorExchange.Protocol.Packed;

/// <summary>The numbers are stored and sent, so they never change.</summary>
internal enum CommandKind : byte
{
    // What a client may send. Each gets a definite answer.
    Place = 1,
    Cancel = 2,
    Modify = 3,
    CancelAll = 4,
    Halt = 5,
    Resume = 6,
    Deposit = 7,
    Withdraw = 8,
    Credit = 9,
    Auction = 10,
    Uncross = 11,

    /// <summary>A cancel that finds only an order of the same session or socket connection.</summary>
    CancelOwn = 64,

    // What the exchange adds by itself.
    Tick = 65,
    Disconnect = 66,
    CloseSession = 67,

    // An instrument's schedule has reached a phase. They are in the order of TradingPhase.
    ScheduledOpen = 68,
    ScheduledCall = 69,
    ScheduledClose = 70,

    /// <summary>Uncrosses an instrument if its call has had its time.</summary>
    EndCall = 71,

    /// <summary>Keeps a query's place among the commands. It changes nothing, and is not journaled.</summary>
    Query = 128,

    /// <summary>What the text form's <c>BALANCE</c> reads as. Whoever reads it asks a query in its place.</summary>
    BalanceQuery = 129,
}

internal static class CommandKinds
{
    public static bool IsFromClient(this CommandKind kind) =>
        kind is >= CommandKind.Place and <= CommandKind.Uncross or CommandKind.CancelOwn;

    public static bool IsForBalance(this CommandKind kind) => kind is >= CommandKind.Deposit and <= CommandKind.Credit;

    public static bool NeedsOperator(this CommandKind kind) => kind is >= CommandKind.Halt and <= CommandKind.Uncross;

    /// <summary>Whether it is an operator's command for a whole instrument.</summary>
    public static bool IsForInstrument(this CommandKind kind) =>
        kind is CommandKind.Halt or CommandKind.Resume or CommandKind.Auction or CommandKind.Uncross;

    public static bool IsTimed(this CommandKind kind) =>
        kind is >= CommandKind.ScheduledOpen and <= CommandKind.EndCall;
}

/// <summary>A whole command, as gateways, clients and the journal have it: a plain struct.</summary>
[StructLayout(LayoutKind.Auto)]
internal struct PackedCommand
{
    public CommandKind Kind;

    /// <summary>The account's number. The gateway sets it; it is never taken from a client.</summary>
    public int Account;

    /// <summary>The session or socket connection that sent the command, also set by the gateway.</summary>
    public uint Origin;

    /// <summary>A rejection decided at the entrance. It is journaled, so that replay need not decide again.</summary>
    public Reason Refusal;

    public ulong Id;
    public Symbol Symbol;
    public Side Side;
    public Amount Price;
    public Amount Quantity;
    public TimeInForce TimeInForce;
    public OrderFlags Flags;
    public SelfTradePrevention SelfTradePrevention;
    public Amount Show;
    public Amount Stop;
    public Amount Spend;
    public Amount Minimum;
    public Amount Trail;

    /// <summary>The expiry in UTC ticks, or 0 for none.</summary>
    public long Until;

    /// <summary>If present, a modify is rejected unless this is still the order's open quantity.</summary>
    public Amount IfOpen;

    /// <summary>For a deposit, a withdrawal or a credit. Its ref is the id, and its amount the quantity.</summary>
    public BalanceName? Balance;

    public readonly bool IsFromClient => Kind.IsFromClient();

    public readonly bool IsJournaled =>
        IsFromClient || Kind is >= CommandKind.Tick and <= CommandKind.EndCall;

    /// <summary>Whether a client may send it. Only the exchange decides refusals.</summary>
    public readonly bool IsWellFormed =>
        IsFromClient && Refusal == Reason.None && Kind.IsForBalance() == Balance is not null
        && (Balance is null || Symbol.IsNone);

    public static PackedCommand ForBalance(CommandKind kind, ulong reference, BalanceName balance, Amount amount) =>
        new() { Kind = kind, Id = reference, Balance = balance, Quantity = amount };
}
