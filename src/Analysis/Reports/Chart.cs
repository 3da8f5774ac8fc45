using System.Xml.Linq;

namespace RegimeMonitor.Analysis.Reports;

internal enum Stroke
{
    Line,
    Dashed,
    Dots,
}

/// <summary>One series of a chart, with NaN where it has no value.</summary>
internal sealed record Plot(string Name, string Colour, double[] Values, Stroke Stroke = Stroke.Line);

/// <summary>Draws series of one length as SVG. The axis counts returns, so that nights and weekends leave no holes.</summary>
internal sealed class Chart
{
    public const string Grey = "#98a1b0";
    public const string Red = "#c22f2f";
    public const string Amber = "#b87400";

    private const int Width = 960;
    private const int Height = 260;
    private const int Left = 56;
    private const int Right = 40;
    private const int Top = 28;
    private const int Bottom = 24;
    private const int MostLabels = 7;

    private static readonly string[] Colours =
    [
        "#1f63c6",
        "#d1611a",
        "#12846b",
        "#8a46b8",
        "#c2326f",
        "#6b7a12",
        "#1497b3",
        "#7a5230",
        "#333c4d",
        Amber,
    ];

    private readonly int count;
    private readonly double step;
    private readonly double low;
    private readonly double high;

    private Chart(Plot[] plots)
    {
        var values = plots.SelectMany(plot => plot.Values).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var wanted = (values.Max() > values.Min() ? values.Max() - values.Min() : 1) / 5;
        step = ((int[])[1, 2, 5, 10])
            .Select(digit => digit * Math.Pow(10, Math.Floor(Math.Log10(wanted))))
            .First(round => round >= wanted);
        (count, low) = (plots[0].Values.Length, step * Math.Floor(values.Min() / step));
        high = Math.Max(low + step, step * Math.Ceiling(values.Max() / step));
    }

    public static string ColourOf(int index) => Colours[index % Colours.Length];

    public static Func<int, string> Dates(DateTime[] times) =>
        index => times[index].ToString((times[^1] - times[0]).TotalDays > 20 ? "yyyy-MM-dd" : "MM-dd HH:mm", null);

    public static XElement Of(string caption, Func<int, string> label, params Plot[] plots)
    {
        var chart = new Chart(plots);
        return Page.Figure(
            caption,
            Shape("svg", ("viewBox", $"0 0 {Width} {Height}"), ("role", "img"), ("aria-label", caption))
                .With(
                    chart.Axes(label),
                    plots.Select(chart.Draw),
                    Shape("text", ("x", Left), ("y", 14))
                        .With(
                            plots.Select(plot =>
                                Shape("tspan", ("fill", plot.Colour), ("dx", 14))
                                    .With(
                                        $"{plot.Stroke switch { Stroke.Dots => '●', Stroke.Dashed => '╌', _ => '━' }} {plot.Name}"
                                    )
                            )
                        )
                )
        );
    }

    private static XElement Shape(string name, params (string Name, object Value)[] attributes) =>
        new(
            name,
            attributes.Select(attribute => new XAttribute(
                attribute.Name,
                attribute.Value is double number ? Math.Round(number, 1) : attribute.Value
            ))
        );

    private double X(int index) => Left + (Width - Left - Right) * (double)index / Math.Max(1, count - 1);

    private double Y(double value) => Top + (Height - Top - Bottom) * (high - value) / (high - low);

    private IEnumerable<XElement> Axes(Func<int, string> label) =>
        [
            .. Enumerable
                .Range(0, 1 + (int)Math.Round((high - low) / step))
                .Select(line => step * Math.Round(low / step + line) + 0.0)
                .SelectMany(value =>
                    (XElement[])
                        [
                            Shape("path", ("d", $"M{Left} {Y(value):F1}H{Width - Right}"), ("stroke", "#e6e9ee")),
                            Shape(
                                    "text",
                                    ("x", Left - 6),
                                    ("y", Y(value) + 4),
                                    ("text-anchor", "end"),
                                    ("fill", "#5b6575")
                                )
                                .With($"{value:G6}"),
                        ]
                ),
            .. Enumerable
                .Range(0, MostLabels)
                .Select(place => (int)Math.Round(place * (count - 1.0) / (MostLabels - 1)))
                .Distinct()
                .Select(index =>
                    Shape("text", ("x", X(index)), ("y", Height - 6), ("text-anchor", "middle"), ("fill", "#5b6575"))
                        .With(label(index))
                ),
        ];

    private XElement Draw(Plot plot)
    {
        // Each half pixel keeps its lowest and highest value, so a long series stays small and loses no spike.
        var points = plot
            .Values.Index()
            .Where(point => double.IsFinite(point.Item))
            .GroupBy(point => (int)(2 * X(point.Index)))
            .SelectMany(column =>
                new[] { column.MinBy(point => point.Item), column.MaxBy(point => point.Item) }.Distinct().Order()
            )
            .Select(point => $"{X(point.Index):F1} {Y(point.Item):F1}");
        var path = string.Concat(
            points.Select(
                (point, index) => plot.Stroke == Stroke.Dots ? $"M{point}h0" : $"{(index == 0 ? 'M' : 'L')}{point}"
            )
        );
        return Shape(
            "path",
            ("d", path),
            ("fill", "none"),
            ("stroke", plot.Colour),
            ("stroke-width", plot.Stroke == Stroke.Dots ? 6 : 1.2),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"),
            ("stroke-dasharray", plot.Stroke == Stroke.Dashed ? "5 4" : "none")
        );
    }
}

file static class Elements
{
    public static XElement With(this XElement element, params object[] content)
    {
        element.Add(content);
        return element;
    }
}
