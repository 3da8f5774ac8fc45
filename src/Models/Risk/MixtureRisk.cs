using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Risk;

/// <summary>The volatility, VaR and CTE of a mixture of regimes, for any weights.</summary>
internal sealed class MixtureRisk
{
    private const int MaxIterations = 200;

    private readonly ReturnDistribution[] regimes;
    private readonly double level;
    private readonly double[] quantiles;
    private readonly double tolerance;

    public MixtureRisk(ReturnDistribution[] regimes, double level)
    {
        if (!(level >= TailRisk.MinLevel && level <= TailRisk.MaxLevel))
        {
            throw new ArgumentOutOfRangeException(nameof(level), level, $"The level must be from {TailRisk.MinLevel} to {TailRisk.MaxLevel}.");
        }

        this.regimes = regimes;
        this.level = level;
        quantiles = Array.ConvertAll(regimes, regime => regime.Quantile(level));
        tolerance = 1e-7 * regimes.Min(regime => regime.Scale);
    }

    public double Volatility(ReadOnlySpan<double> weights)
    {
        var mean = 0.0;
        for (var i = 0; i < regimes.Length; i++)
        {
            mean += weights[i] * regimes[i].Mean;
        }

        var variance = 0.0;
        for (var i = 0; i < regimes.Length; i++)
        {
            var offset = regimes[i].Mean - mean;
            variance += weights[i] * (regimes[i].Variance + offset * offset);
        }

        return Math.Sqrt(variance);
    }

    public TailRisk Tail(ReadOnlySpan<double> weights)
    {
        // As VaR less the mean excess, the CTE cannot exceed the VaR and is insensitive to an error in it.
        var valueAtRisk = Quantile(weights);
        var excess = 0.0;
        for (var i = 0; i < regimes.Length; i++)
        {
            excess += weights[i] * regimes[i].ExpectedExcessLoss(valueAtRisk);
        }

        return new TailRisk(valueAtRisk, valueAtRisk - excess / level);
    }

    /// <summary>Newton's method on the log of the CDF, held between the regimes' own quantiles by bisection.</summary>
    private double Quantile(ReadOnlySpan<double> weights)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity, x = 0;
        for (var i = 0; i < regimes.Length; i++)
        {
            // The regimes' quantiles are themselves approximate, hence the margin.
            var margin = 1e-3 * regimes[i].Scale;
            low = Math.Min(low, quantiles[i] - margin);
            high = Math.Max(high, quantiles[i] + margin);
            x += weights[i] * quantiles[i];
        }

        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            double cdf = 0, density = 0;
            for (var i = 0; i < regimes.Length; i++)
            {
                cdf += weights[i] * regimes[i].Cdf(x);
                density += weights[i] * Math.Exp(regimes[i].LogDensity(x));
            }

            var step = Math.Log(level / cdf) * cdf / density;
            if (Math.Abs(step) <= tolerance)
            {
                return x + step;
            }

            (low, high) = cdf < level ? (x, high) : (low, x);
            x = x + step > low && x + step < high ? x + step : 0.5 * (low + high);
        }

        return x;
    }
}
