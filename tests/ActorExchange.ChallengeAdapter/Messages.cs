using System.Runtime.InteropServices;
using ActorExchange.Matching;

namespace ActorExchange.ChallengeAdapter;

// What the harness sends, laid out as its C structs are.

[StructLayout(LayoutKind.Sequential, Size = 32)]
internal readonly record struct NewOrder(
    ulong Id, ulong Sequence, long Price, uint Quantity, Side Side, bool IsImmediateOrCancel);

internal readonly record struct Cancel(ulong Id, ulong Sequence);

[StructLayout(LayoutKind.Sequential, Size = 32)]
internal readonly record struct Modify(ulong Id, ulong Sequence, long Price, uint Quantity);

internal enum MessageKind : byte
{
    NewOrder = 0,
    Cancel = 1,
    Modify = 2,
}

/// <summary>One item of a batch.</summary>
[StructLayout(LayoutKind.Explicit, Size = 40)]
internal struct Message
{
    [FieldOffset(0)]
    public MessageKind Kind;

    [FieldOffset(8)]
    public NewOrder NewOrder;

    [FieldOffset(8)]
    public Cancel Cancel;

    [FieldOffset(8)]
    public Modify Modify;
}
