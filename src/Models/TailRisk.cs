namespace RegimeMonitor.Models;

/// <summary>The lower tail of a forecast. Both figures are returns, so they are normally negative.</summary>
/// <param name="ValueAtRisk">The quantile at the level.</param>
/// <param name="ConditionalTailExpectation">The mean return below that quantile, also called expected shortfall.</param>
public readonly record struct TailRisk(double ValueAtRisk, double ConditionalTailExpectation)
{
    /// <summary>The tail probability where none is given.</summary>
    public const double DefaultLevel = 0.01;

    /// <summary>The smallest tail probability that a filter accepts.</summary>
    public const double MinLevel = 0.0001;

    /// <summary>The largest tail probability that a filter accepts.</summary>
    public const double MaxLevel = 0.25;
}
