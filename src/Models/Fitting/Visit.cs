namespace RegimeMonitor.Models.Fitting;

/// <summary>A point that a climb has tried, with the function's value and gradient there.</summary>
internal sealed record Visit(double[] At, double Value, double[] Gradient)
{
    /// <summary>The steepest slope along any one coordinate.</summary>
    public double Slope { get; } = Gradient.Max(Math.Abs);

    public bool IsFinite => double.IsFinite(Value) && Array.TrueForAll(Gradient, double.IsFinite);
}
