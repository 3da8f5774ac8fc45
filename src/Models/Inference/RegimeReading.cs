using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Inference;

/// <summary>What one set of parameters makes of a series. Two readings of one series can be compared.</summary>
/// <param name="LogDensities">The log density of each observation that the model can use.</param>
/// <param name="High">The probability of high volatility at each of those.</param>
internal sealed record RegimeReading(double[] LogDensities, double[] High)
{
    /// <summary>A gain in log-likelihood that is clear even if a single crash accounts for it.</summary>
    public const double DecisiveGain = 12;

    // A smaller gain is never clear, however evenly it is spread over the returns.
    private const double SlightGain = 2;

    // The two-sided 1% point of the normal distribution.
    private const double SignificantScore = 2.58;

    // How far apart two probabilities of high volatility may be: on average, and at the latest return.
    private const double WidestMeanGap = 0.25;
    private const double WidestLatestGap = 0.3;

    public double LogLikelihood => LogDensities.Sum();

    public double ShareOfHigh => High.Average();

    public static RegimeReading Of(ParameterSet parameters, Observation[] observations)
    {
        var filter = parameters.Model.CreateFilter();
        var logDensities = new List<double>(observations.Length);
        var high = new List<double>(observations.Length);
        foreach (var logDensity in parameters.Run(filter, observations))
        {
            logDensities.Add(logDensity);
            high.Add(filter.HighProbability);
        }

        return new RegimeReading([.. logDensities], [.. high]);
    }

    /// <summary>Whether the two put much of the series in different regimes.</summary>
    public bool TellsAnotherStory(RegimeReading other) =>
        High.Zip(other.High, (one, another) => Math.Abs(one - another)).Average() > WidestMeanGap;

    /// <summary>Whether a change from one to the other would flip the regime, now or before long.</summary>
    public bool Contradicts(RegimeReading other) =>
        Math.Abs(High[^1] - other.High[^1]) > WidestLatestGap || TellsAnotherStory(other);

    /// <summary>
    /// Vuong's test for models that are not nested: the gain in log-likelihood is clear if it is large beside the
    /// scatter of the gains at single returns.
    /// </summary>
    public bool FitsClearlyBetterThan(RegimeReading other)
    {
        var gains = Arrays.Of(LogDensities.Length, t => LogDensities[t] - other.LogDensities[t]);
        var standardError = gains.StandardDeviation() * Math.Sqrt(gains.Length);
        var needed = Math.Clamp(SignificantScore * standardError, SlightGain, DecisiveGain);

        // The other may have no finite likelihood at all, and then anything is better.
        return !double.IsFinite(other.LogLikelihood) || gains.Sum() > needed;
    }
}
