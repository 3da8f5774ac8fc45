namespace RegimeMonitor.Analysis.Files;

/// <summary>Some of a file's numbers, whose signs and sizes show whether they can be prices or returns.</summary>
internal sealed class ValueSample(List<double> values)
{
    public const int MostValues = 100_000;

    /// <summary>A typical return is not larger than this, even in percent.</summary>
    public const double LargestInPercent = 5;

    // A typical return is not larger than this as a fraction.
    private const double LargestAsFraction = 0.15;

    // Returns are not typically larger than this while every one of many is a gain.
    private const double LargestSteadyGain = 0.5;

    private const int FewestOfEachColumn = 100;

    // Fewer returns than this may all be gains by chance.
    private const int FewestToJudgeSigns = 20;

    public int Count => values.Count;

    /// <summary>The median of the sizes, or zero if there are no values.</summary>
    public double TypicalSize { get; } = values.Select(Math.Abs).Order().ElementAtOrDefault(values.Count / 2);

    public int Negatives => values.Count(value => value < 0);

    public bool IsAlwaysPositive => values.TrueForAll(value => value > 0);

    /// <summary>Whether there are so many values that, if they were returns, some would be losses.</summary>
    public bool IsLarge => Count >= FewestToJudgeSigns;

    public bool LooksLikePercent => TypicalSize > LargestAsFraction;

    /// <summary>Takes an equal share from the top of each column, without the missing values.</summary>
    public static ValueSample Of(List<List<double>> columns)
    {
        var share = Math.Max(FewestOfEachColumn, MostValues / columns.Count);
        return new ValueSample([.. columns.SelectMany(column => column.Where(IsPresent).Take(share))]);
    }

    /// <summary>Refuses values that are said to be returns, but are too large and too positive for that.</summary>
    public void RefusePricesAsReturns(string title, ReadReport report)
    {
        var largest = IsLarge ? LargestSteadyGain : LargestInPercent;
        if (IsAlwaysPositive && TypicalSize > largest)
        {
            throw report.Error(
                $"{title} is always positive and is typically {TypicalSize:G4}, so it holds prices and not returns. "
                    + "Pass --values prices, or rename it."
            );
        }
    }

    private static bool IsPresent(double value) => double.IsFinite(value) && !Meaning.IsMissing(value);
}
