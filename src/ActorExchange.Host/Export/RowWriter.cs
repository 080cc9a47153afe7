using System.Globalization;
using System.Text;

namespace ActorExchange.Host.Export;

/// <summary>Writes a table value by value. A row ends with its last column, and a null is an absent value.</summary>
internal abstract class RowWriter(Stream output)
{
    private const int FlushLength = 32 * 1024;

    private int column;

    protected StringBuilder Pending { get; } = new();

    protected string[] Columns { get; private set; } = [];

    public virtual void Begin(params string[] columns) => Columns = columns;

    /// <summary>A user's text, which may hold any printable character.</summary>
    public RowWriter Text(string? text) => Add(text is null ? null : Escape(text), isNumber: false);

    /// <summary>One of the program's own words, which need no escaping.</summary>
    public RowWriter Word(string? word) => Add(word, isNumber: false);

    /// <summary>A decimal or a 64-bit id, which a reader must not take for floating point.</summary>
    public RowWriter Exact(decimal? number) => Word(number?.ToString(CultureInfo.InvariantCulture));

    public RowWriter Count(long? count) => Add(count?.ToString(CultureInfo.InvariantCulture), isNumber: true);

    public RowWriter Time(DateTimeOffset time) => Word(time.UtcDateTime.ToString("O", CultureInfo.InvariantCulture));

    public void Flush()
    {
        output.Write(Encoding.UTF8.GetBytes(Pending.ToString()));
        Pending.Clear();
    }

    protected abstract string Escape(string text);

    protected abstract void Append(int index, string? value, bool isNumber);

    private RowWriter Add(string? value, bool isNumber)
    {
        Append(column, value, isNumber);
        column = (column + 1) % Columns.Length;
        if (column == 0 && Pending.Append('\n').Length >= FlushLength)
            Flush();
        return this;
    }
}
