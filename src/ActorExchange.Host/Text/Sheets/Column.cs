using ActorExchange.Protocol;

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

    /// <summary>Options as the text form has them. So is every cell that no header names.</summary>
    Options,

    /// <summary>Not read.</summary>
    Note,

    /// <summary>From here on, one column for each row of <see cref="OrderOptions"/>.</summary>
    FirstOption,
}

internal static class OptionColumns
{
    public static IEnumerable<(Column Column, OrderOption Option)> All =>
        OrderOptions.All.Select((option, index) => (Column.FirstOption + index, option));

    public static Column Named(string name) => All.Single(each => each.Option.Name == name).Column;

    public static OrderOption? Option(this Column column) =>
        column < Column.FirstOption ? null : OrderOptions.All[column - Column.FirstOption];
}
