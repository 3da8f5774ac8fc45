namespace RegimeMonitor.Models.Distributions;

/// <summary>A distribution at unit scale: all that a forecast's risk figures need of it.</summary>
internal abstract class Shape
{
    public virtual double Mean => 0;

    public abstract double Variance { get; }

    public abstract double Density(double error);

    public abstract double Cdf(double error);

    /// <summary>E[e; e &lt; <paramref name="limit"/>].</summary>
    public abstract double PartialMean(double limit);
}
