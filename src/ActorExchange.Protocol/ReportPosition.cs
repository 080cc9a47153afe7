using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace ActorExchange.Protocol;

/// <summary>
/// How far an account's reports have been read. On a single host it is the last <see cref="Report.Sequence"/>; a
/// cluster has one such number for each partition. Keep its text to go on from the same place in another process.
/// </summary>
public sealed class ReportPosition
{
    internal const int MaxPartitions = 255;

    private readonly long[] sequences;

    internal ReportPosition(long[] sequences) => this.sequences = sequences;

    /// <summary>Before the first report.</summary>
    public static ReportPosition Start { get; } = new([0]);

    internal long this[int partition] => partition < sequences.Length ? sequences[partition] : 0;

    /// <summary>The position after the report with this sequence, on a single host.</summary>
    public static implicit operator ReportPosition(long sequence)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(sequence);
        return new([sequence]);
    }

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    public static bool TryParse(string? text, [NotNullWhen(true)] out ReportPosition? position)
    {
        var parts = text?.Split('.', MaxPartitions) ?? [""];
        var sequences = Array.ConvertAll(
            parts, part => long.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : -1);
        position = sequences.Contains(-1) ? null : new ReportPosition(sequences);
        return position is not null;
    }

    /// <summary>The position once <paramref name="report"/> has been read too.</summary>
    public ReportPosition After(Report report)
    {
        var next = new long[Math.Max(sequences.Length, report.Partition + 1)];
        sequences.CopyTo(next, 0);
        next[report.Partition] = report.Sequence;
        return new ReportPosition(next);
    }

    /// <summary>The sequences, with dots between them.</summary>
    public override string ToString() => string.Join('.', sequences);
}
