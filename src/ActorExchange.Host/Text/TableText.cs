using System.Globalization;
using System.Text;
using ActorExchange.Gateways.Sockets;

namespace ActorExchange.Host.Text;

/// <summary>Prints rows in aligned columns. No cell is empty or has a space, so a script can split them.</summary>
internal static class TableText
{
    public static void Print<T>(IEnumerable<T> items, (string Heading, Func<T, object?> Cell)[] columns)
    {
        var rows = items.Select(item => Array.ConvertAll(columns, column => TextOf(column.Cell(item))))
            .Prepend(Array.ConvertAll(columns, column => column.Heading))
            .ToList();
        var widths = columns.Select((_, at) => rows.Max(row => row[at].Length) + 2).ToList();
        var lines = rows.Select(row => string.Concat(row.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
        using var output = StandardOutput.Open();
        output.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n'));
    }

    private static string TextOf(object? cell) =>
        cell is null ? "-" : Convert.ToString(cell, CultureInfo.InvariantCulture)!;
}
