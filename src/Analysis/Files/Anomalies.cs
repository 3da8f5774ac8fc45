using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Points out returns that may be faults of the data. It removes none, since a crash looks much the same.</summary>
internal static class Anomalies
{
    private const int Neighbours = 25;

    // In median sizes of a return, which for a normal one is two thirds of a standard deviation.
    private const double Outlier = 10;

    private static readonly double[] Splits = [1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100];

    public static void Report(List<FileSeries> all, ReadReport report)
    {
        var (splits, spikes) = (new List<string>(), new List<string>());
        foreach (var series in all)
        {
            var (returns, found) = (
                series.Returns.Select(tick => tick.Return!.Value).ToArray(),
                new Dictionary<int, List<string>>()
            );
            var overall = Typical(returns.Where((_, index) => index % (1 + returns.Length / 10_000) == 0));
            for (var i = 0; i < returns.Length; i++)
            {
                var size = Math.Abs(returns[i]);
                var local =
                    size > Outlier / 2 * overall
                        ? Typical(returns[Math.Max(0, i - Neighbours)..Math.Min(returns.Length, i + Neighbours)])
                        : double.PositiveInfinity;
                if (
                    size > Outlier * overall
                    && size > Outlier / 2 * local
                    && i + 1 < returns.Length
                    && Math.Abs(returns[i] + returns[i + 1]) < size / 4
                )
                {
                    found[i++] = spikes;
                }
                else if (
                    series.HasPrices
                    && size > Outlier * local
                    && Array.Exists(Splits, ratio =>
                        Math.Abs(size - Math.Log(ratio)) < Math.Clamp(4 * local, 0.03, 0.08)
                    )
                )
                {
                    found[i] = splits;
                }
            }

            foreach (
                var (index, tick) in found.Count == 0
                    ? []
                    : series.Returns.Index().Where(entry => found.ContainsKey(entry.Index))
            )
            {
                var time = Times.Format(tick.Time).Replace("T00:00:00Z", "", StringComparison.Ordinal);
                found[index]
                    .Add(
                        $"{(all.Count > 1 ? series.Symbol + " " : "")}{time} ({Percent.Format(Math.Exp(tick.Return!.Value) - 1)})"
                    );
            }
        }

        Warn(splits, "these moves look like splits, and are kept. Use adjusted prices if they are");
        Warn(spikes, "these spikes reverse at once and may be bad ticks. They are kept");

        void Warn(List<string> found, string text)
        {
            if (found.Count > 0)
            {
                report.Warn($"{text}: {ReadReport.Some(found)}.");
            }
        }
    }

    /// <summary>Zeros are left out, or every move of a coarsely quoted price would stand out.</summary>
    private static double Typical(IEnumerable<double> returns) =>
        returns.Where(value => value != 0).Select(Math.Abs).Order().ToList() is { Count: > 0 } sizes
            ? sizes[(sizes.Count - 1) / 2]
            : double.PositiveInfinity;
}
