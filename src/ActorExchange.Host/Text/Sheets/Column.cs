namespace ActorExchange.Host.Text.Sheets;

/// <summary>What a column of a sheet holds. <see cref="Header"/> has more names for each.</summary>
internal enum Column
{
    Command,
    Side,
    Id,
    Symbol,
    Price,
    Quantity,
    Account,
    Type,
    Tif,
    Ioc,
    Fok,
    Post,
    Show,
    Stop,
    Stp,
    Until,

    /// <summary>Options as the text form has them. So is every cell that no header names.</summary>
    Options,

    /// <summary>Not read.</summary>
    Note,
}
