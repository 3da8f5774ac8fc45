namespace RegimeMonitor.Models.Distributions;

/// <summary>A distribution at unit scale: all that a forecast's risk figures need of it.</summary>
internal abstract class Shape
{
    public virtual double Mean => 0;

    public abstract double Variance { get; }

    /// <summary>The density at a limit, the probability below it, and E[e; e &lt; limit].</summary>
    public abstract ShapeValues At(double limit);
}
