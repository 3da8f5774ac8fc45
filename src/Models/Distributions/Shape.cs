namespace RegimeMonitor.Models.Distributions;

/// <summary>A distribution before it is moved and scaled, with all that a forecast's risk figures need of it.</summary>
internal abstract class Shape
{
    public virtual double Mean => 0;

    public abstract double Variance { get; }

    /// <summary>Gives the density at a limit, and the probability and the partial mean below it.</summary>
    public abstract ShapeValues At(double limit);
}
