using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ActorExchange.Benchmarks.Engine;

/// <summary>Draws the table of <c>exchange bench</c>: latency against the offered rate.</summary>
internal static class LatencyPlot
{
    public static void Run()
    {
        var rows = Console.In.ReadToEnd().Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length == 7 && words.All(word => word.All(char.IsAsciiDigit)))
            .Select(words => Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture)))
            .ToList();
        var plot = new PlotModel { Background = OxyColors.White, Padding = new OxyThickness(16) };
        plot.Legends.Add(
            new Legend { LegendPosition = LegendPosition.TopCenter, LegendOrientation = LegendOrientation.Horizontal });
        plot.Axes.Add(Axis(AxisPosition.Bottom, "Commands offered each second"));
        plot.Axes.Add(Axis(AxisPosition.Left, "Microseconds to the answer"));
        foreach (var (title, column) in new[] { ("p50", 2), ("p90", 3), ("p99", 4), ("p99.9", 5) })
        {
            var line = new LineSeries { Title = title, MarkerType = MarkerType.Circle };
            line.Points.AddRange(rows.Select(row => new DataPoint(row[0], row[column])));
            plot.Series.Add(line);
        }
        Console.WriteLine(SvgExporter.ExportToString(plot, width: 720, height: 400, isDocument: true));
    }

    private static LogarithmicAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        StringFormat = "N0",
        MajorGridlineStyle = LineStyle.Dot,
        AxisTitleDistance = 12,
        MinimumPadding = 0.05,
        MaximumPadding = 0.1,
    };
}
