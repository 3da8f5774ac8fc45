using RegimeMonitor.Analysis.Files.Layout;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Files;

/// <summary>Whether a table's numbers are prices or returns, and in what unit. It refuses what the numbers contradict.</summary>
internal sealed record Meaning(ValueKind Kind, InputUnit? Unit)
{
    public const int SampleSize = 100_000;
    public const string OutOfRange = "the return is a total loss, or is larger than 1e6";

    public string Description =>
        Kind switch
        {
            ValueKind.Prices => "prices",
            ValueKind.Returns => "log returns",
            _ => "simple returns",
        } + (Kind != ValueKind.Prices && Unit == InputUnit.Percent ? " in percent" : "");

    /// <param name="columns">The values of each series. The table is judged as a whole, since a riskless return is never negative.</param>
    /// <param name="title">For messages.</param>
    /// <param name="role">What the header says.</param>
    /// <param name="hasPercentSigns">What the cells say.</param>
    /// <param name="isMixed">A column holds several symbols.</param>
    /// <param name="options">What the user says.</param>
    /// <param name="report">Makes the errors.</param>
    public static Meaning Of(
        List<List<double>> columns,
        string title,
        Role? role,
        bool hasPercentSigns,
        bool isMixed,
        ReadOptions options,
        ReadReport report
    )
    {
        var sample = columns
            .SelectMany(values =>
                values
                    .Where(value => double.IsFinite(value) && !IsMissingCode(value))
                    .Take(Math.Max(100, SampleSize / columns.Count))
            )
            .ToList();
        var isOftenNegative = sample.Count(value => value < 0) > Math.Max(sample.Count / 10, role <= Role.Mid ? 1 : 0);
        var kind = options.Values
            ?? role switch
            {
                <= Role.Mid => ValueKind.Prices,
                Role.LogReturn => ValueKind.Returns,
                Role.SimpleReturn => ValueKind.SimpleReturns,
                _ when hasPercentSigns => role == Role.Return || sample.Count < 20 || sample.Exists(value => value <= 0)
                    ? ValueKind.SimpleReturns
                    : throw report.Error(
                        $"{title} is in percent and always positive, so it may hold yields or returns. Pass --values prices or --values simple-returns."
                    ),
                _ => isOftenNegative || role == Role.Return ? ValueKind.Returns : ValueKind.Prices,
            };
        var unit = hasPercentSigns
            ? InputUnit.Percent
            : options.Unit ?? (title.Contains('%', StringComparison.Ordinal) ? InputUnit.Percent : null);
        if (kind == ValueKind.Prices)
        {
            // Returns that are mostly gains leap from each to the next, as no price does.
            if (
                options.Values is null
                && role is not <= Role.Mid
                && (Typical(sample) < 1 || sample.Count >= 20 || sample.Exists(value => value < 0))
                && !isMixed
                && Leaps(columns[0])
            )
            {
                throw report.Error(
                    $"{title} leaps too much to hold prices. Pass --values returns, --values simple-returns or --values prices."
                );
            }

            WarnOfGrossReturns(columns[0], title, report);
            return isOftenNegative
                ? throw report.Error(
                    $"{title} is often negative, so it cannot hold prices. Pass --values returns or --values simple-returns."
                )
                : new(kind, null);
        }

        // A rate of interest in percent is always positive too.
        if (!hasPercentSigns && (unit != InputUnit.Percent || Typical(sample) > 5))
        {
            RefusePricesAsReturns(sample, title, report);
        }

        return unit is null && LooksLikePercent(sample)
            ? throw report.Error(
                $"the returns in {title} are typically {Typical(sample):G2} in size, which looks like percent. Pass --input-unit percent or --input-unit fraction."
            )
            : new(kind, unit);
    }

    public static bool LooksLikePercent(List<double> sample) => Typical(sample) > 0.15;

    public static void RefusePricesAsReturns(List<double> sample, string title, ReadReport report)
    {
        if (sample.TrueForAll(value => value > 0) && Typical(sample) > (sample.Count >= 20 ? 0.5 : 5))
        {
            throw report.Error(
                $"{title} is always positive and is typically {Typical(sample):G4}, so it holds prices and not returns. Pass --values prices, or rename it."
            );
        }
    }

    public static double? LogReturn(double value, ValueKind? kind, InputUnit? unit)
    {
        var fraction = unit == InputUnit.Percent ? value / 100 : value;
        var log = kind == ValueKind.SimpleReturns ? Math.Log(1 + fraction) : fraction;
        return Math.Abs(log) <= Tick.MaxReturn ? log : null;
    }

    /// <summary>The price or log return, or why there is none.</summary>
    public (double Value, string? Problem) Convert(double value) =>
        double.IsNaN(value) || IsMissingCode(value) ? (0, "the value is missing")
        : Kind == ValueKind.Prices ? (value, value > 0 ? null : "the price is not positive")
        : LogReturn(value, Kind, Unit) is { } log ? (log, null)
        : (0, OutOfRange);

    /// <summary>Whether most steps between positive values are of more than a quarter.</summary>
    public static bool Leaps(List<double> column) =>
        column.Where(value => value > 0).Take(SampleSize).ToList() is { Count: > 2 } values
        && Typical([.. values.Zip(values.Skip(1), (a, b) => Math.Log(b / a))]) > 0.25;

    private static bool IsMissingCode(double value) => value is -99.99 or -999 or -9999;

    private static double Typical(List<double> sample) =>
        sample.Select(Math.Abs).Order().ElementAtOrDefault(sample.Count / 2);

    /// <summary>A price stays near its last value. One plus a return stays near 1, as a pegged price does.</summary>
    private static void WarnOfGrossReturns(List<double> column, string title, ReadReport report)
    {
        var values = column.Where(value => value > 0).Take(SampleSize).ToList();
        var mean = values.DefaultIfEmpty().Average();
        if (
            values.Count >= 50
            && Math.Abs(mean - 1) < 0.05
            && values.Zip(values.Skip(1), (a, b) => (a - mean) * (b - mean)).Sum()
                < 0.3 * values.Sum(value => (value - mean) * (value - mean))
        )
        {
            report.Warn(
                $"{title} scatters around 1 and does not wander as a price does. If it holds gross returns, subtract 1 and pass --values simple-returns."
            );
        }
    }
}
