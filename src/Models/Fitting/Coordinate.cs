namespace RegimeMonitor.Models.Fitting;

/// <summary>One direction in which a search can move.</summary>
/// <param name="Min">The lower bound.</param>
/// <param name="Max">The upper bound.</param>
/// <param name="Uncertainty">
/// Roughly the standard error times √n, for a sample of n returns. It puts all directions on one footing.
/// </param>
internal sealed record Coordinate(double Min, double Max, double Uncertainty)
{
    // A value counts as being at a bound if it lies within this share of the range from it.
    private const double Margin = 1e-4;

    public double Range => Max - Min;

    public bool IsAtBound(double value) => Math.Min(value - Min, Max - value) < Margin * Range;
}
