namespace RegimeMonitor.Models.Fitting;

/// <summary>Gives the log-likelihood at a point, and writes its gradient.</summary>
internal delegate double LogLikelihoodFunction(double[] point, double[] gradient);

/// <summary>One direction of a search.</summary>
/// <param name="Min">Its lower bound.</param>
/// <param name="Max">Its upper bound.</param>
/// <param name="Uncertainty">Roughly its standard error times √n, which puts all directions on one footing.</param>
internal sealed record Coordinate(double Min, double Max, double Uncertainty)
{
    public double Range => Max - Min;

    public bool IsAtBound(double value) => Math.Min(value - Min, Max - value) < 1e-4 * Range;
}
