using System.Text;
using System.Xml.Linq;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>
/// Draws series of one length as SVG. The horizontal axis counts returns, so that nights and weekends leave no holes.
/// </summary>
internal sealed class Chart
{
    public const string Grey = "#98a1b0";
    public const string Red = "#c22f2f";
    public const string Amber = "#b87400";

    private const string GridColour = "#e6e9ee";
    private const string LabelColour = "#5b6575";

    // The size of the picture and its margins, in pixels.
    private const int Width = 960;
    private const int Height = 260;
    private const int Left = 56;
    private const int Right = 40;
    private const int Top = 28;
    private const int Bottom = 24;

    private const int LabelGap = 6;
    private const int HalfLetterHeight = 4;
    private const int LegendBaseline = 14;
    private const int LegendGap = 14;
    private const double LineWidth = 1.2;
    private const double DotWidth = 6;

    private const int MostLabels = 7;
    private const int MostDaysWithTimes = 20;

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

    private readonly int length;
    private readonly ValueAxis axis;

    private Chart(int length, ValueAxis axis)
    {
        this.length = length;
        this.axis = axis;
    }

    /// <summary>The colour of the series with this index. The colours repeat when they run out.</summary>
    public static string ColourOf(int index) => Colours[index % Colours.Length];

    /// <summary>Labels the horizontal axis with dates, or with times of day as well if they span few days.</summary>
    public static Func<int, string> Dates(DateTime[] times)
    {
        var days = (times[^1] - times[0]).TotalDays;
        var format = days > MostDaysWithTimes ? "yyyy-MM-dd" : "MM-dd HH:mm";
        return index => times[index].ToString(format, provider: null);
    }

    /// <summary>A figure with the plots on shared axes, and a legend.</summary>
    /// <param name="caption">The figure's caption.</param>
    /// <param name="label">Gives the horizontal axis's label for an index into the plots' values.</param>
    /// <param name="plots">The series. Later ones are drawn over earlier ones.</param>
    public static XElement Of(string caption, Func<int, string> label, params Plot[] plots)
    {
        var chart = new Chart(plots[0].Values.Length, ValueAxis.Covering(plots));
        var svg = Svg.Element("svg", ("viewBox", $"0 0 {Width} {Height}"), ("role", "img"), ("aria-label", caption));
        svg.Add(chart.Grid(), chart.HorizontalLabels(label), plots.Select(chart.Draw), Legend(plots));
        return Page.Figure(caption, svg);
    }

    private static XElement Legend(Plot[] plots) =>
        Svg.Element("text", ("x", Left), ("y", LegendBaseline)).Containing(plots.Select(LegendEntry));

    private static XElement LegendEntry(Plot plot)
    {
        var sample = plot.Stroke switch
        {
            Stroke.Dots => '●',
            Stroke.Dashed => '╌',
            _ => '━',
        };
        return Svg.Element("tspan", ("fill", plot.Colour), ("dx", LegendGap)).Containing($"{sample} {plot.Name}");
    }

    private static XElement Label(string text, double x, double y, string anchor) =>
        Svg.Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("fill", LabelColour)).Containing(text);

    private double X(int index) => Left + (Width - Left - Right) * (double)index / Math.Max(1, length - 1);

    private double Y(double value) => Top + (Height - Top - Bottom) * (axis.High - value) / (axis.High - axis.Low);

    private IEnumerable<XElement> Grid()
    {
        foreach (var value in axis.GridValues())
        {
            var y = Y(value);
            yield return Svg.Element("path", ("d", $"M{Left} {y:F1}H{Width - Right}"), ("stroke", GridColour));
            yield return Label($"{value:G6}", Left - LabelGap, y + HalfLetterHeight, anchor: "end");
        }
    }

    private IEnumerable<XElement> HorizontalLabels(Func<int, string> label)
    {
        int IndexAt(int place) => (int)Math.Round(place * (length - 1.0) / (MostLabels - 1));
        var indices = Enumerable.Range(0, MostLabels).Select(IndexAt).Distinct();
        return indices.Select(index => Label(label(index), X(index), Height - LabelGap, anchor: "middle"));
    }

    private XElement Draw(Plot plot) =>
        Svg.Element(
            "path",
            ("d", PathOf(plot)),
            ("fill", "none"),
            ("stroke", plot.Colour),
            ("stroke-width", plot.Stroke == Stroke.Dots ? DotWidth : LineWidth),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"),
            ("stroke-dasharray", plot.Stroke == Stroke.Dashed ? "5 4" : "none")
        );

    private string PathOf(Plot plot)
    {
        var path = new StringBuilder();
        foreach (var index in IndicesToDraw(plot.Values))
        {
            var point = $"{X(index):F1} {Y(plot.Values[index]):F1}";
            if (plot.Stroke == Stroke.Dots)
            {
                // A line of no length with round ends is a dot.
                path.Append('M').Append(point).Append("h0");
            }
            else
            {
                path.Append(path.Length == 0 ? 'M' : 'L').Append(point);
            }
        }

        return path.ToString();
    }

    /// <summary>
    /// Keeps only the lowest and the highest value in each half pixel, so a long series stays small and loses no spike.
    /// </summary>
    private IEnumerable<int> IndicesToDraw(double[] values)
    {
        var present = Enumerable.Range(0, values.Length).Where(index => double.IsFinite(values[index]));
        foreach (var halfPixel in present.GroupBy(index => (int)(2 * X(index))))
        {
            var lowest = halfPixel.MinBy(index => values[index]);
            var highest = halfPixel.MaxBy(index => values[index]);
            yield return Math.Min(lowest, highest);
            if (lowest != highest)
            {
                yield return Math.Max(lowest, highest);
            }
        }
    }
}
