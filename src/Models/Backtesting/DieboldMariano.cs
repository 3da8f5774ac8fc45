using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Backtesting;

/// <summary>Diebold and Mariano's test of whether two models have the same expected loss.</summary>
/// <param name="First">The name of one model.</param>
/// <param name="Second">The name of the other.</param>
/// <param name="Loss">The name of the loss. The log score counts as a loss with its sign turned.</param>
/// <param name="Level">The tail probability, for a loss that scores the tail.</param>
/// <param name="Difference">The first model's mean loss less the second's. Below zero it favours the first.</param>
/// <param name="Statistic">The difference over its standard error.</param>
/// <param name="PValue">The two-sided p-value.</param>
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
    /// <summary>Tests whether differences have mean zero, with the standard error of Newey and West.</summary>
    public static StandardTest Test(double[] differences)
    {
        var mean = differences.Average();
        var varianceOfSum = VarianceOfSum(differences.Map(difference => difference - mean));
        var statistic = varianceOfSum > 0 ? differences.Length * mean / Math.Sqrt(varianceOfSum) : 0;
        return new StandardTest(statistic, PValue: 2 * Gauss.Cdf(-Math.Abs(statistic)));
    }

    /// <summary>Estimates the variance of the sum of a series whose terms may be correlated over time.</summary>
    private static double VarianceOfSum(double[] centred)
    {
        // This is Newey and West's usual number of lags.
        var usualLags = (int)(4 * Math.Pow(centred.Length / 100.0, 2.0 / 9));
        var lags = Math.Min(centred.Length - 1, usualLags);

        var crossProducts = 0.0;
        for (var lag = 1; lag <= lags; lag++)
        {
            var bartlettWeight = 1 - lag / (lags + 1.0);
            crossProducts += bartlettWeight * centred.AsSpan(lag).Dot(centred);
        }

        return centred.Dot(centred) + 2 * crossProducts;
    }
}
