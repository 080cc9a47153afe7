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

    // What the exchange adds by itself.
    CancelOwn = 64,
    Tick = 65,
    Disconnect = 66,
    CloseSession = 67,

    // Queries, which change nothing and are not journaled.
    GetOrders = 128,
    GetAllOrders = 129,
    GetDepth = 130,
    GetTrades = 131,
    GetInstruments = 132,
    Watch = 133,
    GetReports = 134,
}

/// <summary>A command as it travels through the exchange: a plain struct, so that a batch is one array.</summary>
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

    /// <summary>The order's id, or for a query the number that its sender knows it by.</summary>
    public ulong Id;
    public Symbol Symbol;
    public Side Side;
    public Amount Price;

    /// <summary>The order's quantity, or for a depth query the most levels on each side.</summary>
    public Amount Quantity;
    public TimeInForce TimeInForce;
    public bool PostOnly;
    public SelfTradePrevention SelfTradePrevention;
    public Amount Show;
    public Amount Stop;

    /// <summary>The expiry in UTC ticks, or 0 for none.</summary>
    public long Until;

    /// <summary>If present, a modify is rejected unless this is still the order's open quantity.</summary>
    public Amount IfOpen;

    public readonly bool IsFromClient => Kind is >= CommandKind.Place and <= CommandKind.Resume;

    /// <summary>Whether a client may send it. Only the exchange decides refusals.</summary>
    public readonly bool IsWellFormed => IsFromClient && Refusal == Reason.None;

    public readonly bool IsQuery => Kind >= CommandKind.GetOrders;
}
