namespace ActorExchange.Matching;

/// <summary>An order's options that are on or off. They travel and rest together, so a new one costs no room.</summary>
[Flags]
internal enum OrderFlags : byte
{
    None = 0,
    PostOnly = 1 << 0,
    Hidden = 1 << 1,
    Day = 1 << 2,
}
