namespace RegimeMonitor.Models;

/// <summary>A side of a forecast.</summary>
public enum Tail
{
    /// <summary>The losses of a long position.</summary>
    Lower,

    /// <summary>The losses of a short position.</summary>
    Upper,
}

/// <summary>
/// One tail of a forecast. Both figures are returns, so in the lower tail they are normally negative.
/// </summary>
/// <param name="ValueAtRisk">The VaR: the return beyond which the tail's probability lies.</param>
/// <param name="ConditionalTailExpectation">
/// The CTE, also called expected shortfall: the mean return beyond the value at risk.
/// </param>
public readonly record struct TailRisk(double ValueAtRisk, double ConditionalTailExpectation)
{
    /// <summary>The tail probability where none is given.</summary>
    public const double DefaultLevel = 0.01;

    /// <summary>The smallest tail probability that a filter accepts.</summary>
    public const double MinLevel = 0.0001;

    /// <summary>The largest tail probability that a filter accepts.</summary>
    public const double MaxLevel = 0.25;

    /// <summary>The same tail of a return that is multiplied by a positive factor.</summary>
    internal TailRisk Times(double factor) => new(factor * ValueAtRisk, factor * ConditionalTailExpectation);

    /// <summary>Gives the level back, or throws if it is out of range.</summary>
    internal static double CheckedLevel(double level)
    {
        if (level is >= MinLevel and <= MaxLevel)
        {
            return level;
        }

        var message = $"The level must be from {MinLevel} to {MaxLevel}.";
        throw new ArgumentOutOfRangeException(nameof(level), level, message);
    }
}
