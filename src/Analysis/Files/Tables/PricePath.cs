namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Tests whether a column moves as a price does, which stays near its last value.</summary>
internal static class PricePath
{
    // A price does not typically make a log return of this size from one row to the next.
    private const double Leap = 0.25;

    // Values scatter around 1 if there are this many, with a mean this near to 1 and an autocorrelation below this.
    private const int FewestForAutocorrelation = 50;
    private const double NearOne = 0.05;
    private const double LeastAutocorrelationOfPrices = 0.3;

    /// <summary>Whether most steps between its positive values are leaps.</summary>
    public static bool Leaps(List<double> column)
    {
        var values = FirstPositiveValues(column);
        if (values.Count <= 2)
        {
            return false;
        }

        var steps = values.Zip(values.Skip(1), (value, next) => Math.Log(next / value));
        return new ValueSample([.. steps]).TypicalSize > Leap;
    }

    /// <summary>Whether each value stays near 1 and not near the last, as one plus a return does.</summary>
    public static bool ScattersAroundOne(List<double> column)
    {
        var values = FirstPositiveValues(column);
        if (values.Count < FewestForAutocorrelation)
        {
            return false;
        }

        var mean = values.Average();
        var sumOfProducts = values.Zip(values.Skip(1), (value, next) => (value - mean) * (next - mean)).Sum();
        var sumOfSquares = values.Sum(value => (value - mean) * (value - mean));
        return Math.Abs(mean - 1) < NearOne && sumOfProducts < LeastAutocorrelationOfPrices * sumOfSquares;
    }

    private static List<double> FirstPositiveValues(List<double> column) =>
        [.. column.Where(value => value > 0).Take(ValueSample.MostValues)];
}
