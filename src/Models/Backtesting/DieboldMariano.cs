using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>Whether two models have the same expected loss. A negative difference favours the first.</summary>
/// <param name="First">One model.</param>
/// <param name="Second">The other.</param>
/// <param name="Loss">Its name. The log score counts as a loss with its sign turned.</param>
/// <param name="Level">For a loss of the tail.</param>
/// <param name="Difference">The first model's mean loss less the second's.</param>
/// <param name="Statistic">That over its standard error.</param>
/// <param name="PValue">Two-sided.</param>
internal sealed record DieboldMariano(
    string First,
    string Second,
    string Loss,
    double? Level,
    double Difference,
    double Statistic,
    double PValue
)
{
    /// <summary>With the standard error of Newey and West, over their usual number of lags.</summary>
    public static StandardTest Test(double[] differences)
    {
        var (count, mean) = (differences.Length, differences.Average());
        var (centred, lags) = (
            differences.Map(difference => difference - mean),
            Math.Min(count - 1, (int)(4 * Math.Pow(count / 100.0, 2.0 / 9)))
        );
        var sum =
            centred.Dot(centred)
            + 2 * Enumerable.Range(1, lags).Sum(lag => (1 - lag / (lags + 1.0)) * centred.AsSpan(lag).Dot(centred));
        var statistic = sum > 0 ? count * mean / Math.Sqrt(sum) : 0;
        return new(statistic, 2 * Gauss.Cdf(-Math.Abs(statistic)));
    }
}
