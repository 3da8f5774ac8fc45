namespace RegimeMonitor.Models.Distributions;

/// <summary>The distribution of a return's error, with mean zero and unit scale.</summary>
internal abstract class ErrorDistribution
{
    public abstract double Variance { get; }

    public abstract double LogDensity(double error);

    /// <summary>The derivative of <see cref="LogDensity"/>.</summary>
    public abstract double LogDensitySlope(double error);

    public abstract double Cdf(double error);

    public abstract double Quantile(double probability);

    /// <summary>E[e; e &lt; <paramref name="limit"/>].</summary>
    public abstract double PartialMean(double limit);

    /// <summary>The standard normal value with the same rank as <paramref name="error"/>.</summary>
    public abstract double NormalScore(double error);

    /// <summary>The derivative of <see cref="NormalScore"/>, given its value.</summary>
    public abstract double NormalScoreSlope(double error, double score);

    public abstract double Draw(Random random);
}
