namespace RegimeMonitor.Models.Factors;

/// <summary>Forecasts the next factors as normal, with their fitted mean and a covariance that follows the recent ones.</summary>
internal sealed class FactorRisk(FactorMoments moments)
{
    /// <summary>That of RiskMetrics.</summary>
    private const double Decay = 0.94;

    private readonly double[][] covariance = moments.Covariance.Times(1);

    // A covariance that is only a guess gives way wholly to the first factors that are seen.
    private double trust = moments.AreKnown ? 1 : 0;

    public IEnumerable<double> Saved => covariance is [] ? [] : [trust, .. covariance.SelectMany(row => row)];

    public double MeanOf(ReadOnlySpan<double> exposures) => exposures.Dot(moments.Mean);

    public double DeviationOf(ReadOnlySpan<double> exposures) => Math.Sqrt(covariance.Along(exposures));

    /// <summary>Turns standard normals into factors, under the covariance as it is now.</summary>
    public Func<Func<double>, double[]> Sampler()
    {
        var root = Covariances.Root(covariance)
            ?? Arrays.Of(covariance.Length, covariance.Length, (a, b) => a == b ? Math.Sqrt(covariance[a][a]) : 0);
        return normal =>
            root is [] ? []
            : root.Map(_ => normal()) is var shocks ? Arrays.Of(root.Length, f => moments.Mean[f] + root[f].Dot(shocks))
            : [];
    }

    public void Update(ReadOnlySpan<double> factors)
    {
        trust = Decay * trust + (1 - Decay);
        for (var a = 0; a < covariance.Length; a++)
        {
            for (var b = 0; b < covariance.Length; b++)
            {
                covariance[a][b] +=
                    (1 - Decay)
                    / trust
                    * ((factors[a] - moments.Mean[a]) * (factors[b] - moments.Mean[b]) - covariance[a][b]);
            }
        }
    }

    public void Load(ref SavedNumbers saved)
    {
        trust = covariance is [] ? 0 : saved.Next();
        foreach (var row in covariance)
        {
            saved.Fill(row);
        }
    }
}
