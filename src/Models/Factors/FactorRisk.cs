namespace RegimeMonitor.Models.Factors;

/// <summary>
/// Forecasts the next factors as normal. Their mean is the fitted one, and their covariance is an exponentially
/// weighted average over the factors that were seen.
/// </summary>
internal sealed class FactorRisk(FactorMoments moments)
{
    // The decay that RiskMetrics uses for daily returns.
    private const double Decay = 0.94;

    private readonly double[][] covariance = moments.Covariance.Map(row => row.ToArray());

    // The sum of the weights in the average. A guessed covariance has none, so the first factors replace it wholly.
    private double totalWeight = moments.AreKnown ? 1 : 0;

    /// <summary>The state that <see cref="Load"/> reads.</summary>
    public IEnumerable<double> Saved => HasFactors ? [totalWeight, .. covariance.SelectMany(row => row)] : [];

    private bool HasFactors => covariance.Length > 0;

    /// <summary>The mean of what the next factors add to a return with these exposures.</summary>
    public double MeanOf(ReadOnlySpan<double> exposures) => exposures.Dot(moments.Mean);

    /// <summary>The standard deviation of what the next factors add to a return with these exposures.</summary>
    public double DeviationOf(ReadOnlySpan<double> exposures) => Math.Sqrt(covariance.Along(exposures));

    /// <summary>Draws the factors with the covariance as it is at this call, whatever updates follow.</summary>
    public FactorSampler Sampler()
    {
        // A covariance of fewer observations than factors is singular. The factors are then drawn independently.
        var root = Covariances.Root(covariance) ?? DiagonalRoot();
        return new FactorSampler(moments.Mean, root);
    }

    public void Update(ReadOnlySpan<double> factors)
    {
        totalWeight = Decay * totalWeight + (1 - Decay);
        var newShare = (1 - Decay) / totalWeight;
        for (var row = 0; row < covariance.Length; row++)
        {
            for (var column = 0; column < covariance.Length; column++)
            {
                var product = (factors[row] - moments.Mean[row]) * (factors[column] - moments.Mean[column]);
                covariance[row][column] += newShare * (product - covariance[row][column]);
            }
        }
    }

    public void Load(ref SavedNumbers saved)
    {
        totalWeight = HasFactors ? saved.Next() : 0;
        foreach (var row in covariance)
        {
            saved.Fill(row);
        }
    }

    private double[][] DiagonalRoot()
    {
        var count = covariance.Length;
        return Arrays.Of(count, count, (row, column) => row == column ? Math.Sqrt(covariance[row][row]) : 0);
    }
}
