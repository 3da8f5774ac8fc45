using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Baselines;

/// <summary>What a bar's range adds to a <see cref="VarianceRule"/>, through the variance v that it shows.</summary>
/// <param name="Delta">The coefficient of v.</param>
/// <param name="Ratio">
/// The mean of v over that of the squared deviation. That square, times this, stands in for a v that is not known.
/// </param>
internal sealed record RangeTerm(Real Delta, double Ratio)
{
    private const double SmallestRatio = 0.01;
    private const double LargestRatio = 100;

    // A deviation or a √v beyond so many spreads would rule the ratio, and is left out of it.
    private const double OutlierInSpreads = 10;

    /// <summary>The term of a model that has had no ranges to learn from. It still caps the news.</summary>
    public static RangeTerm Unused { get; } = new(Delta: 0, Ratio: 1);

    /// <summary>Measures <see cref="Ratio"/> on the observations that have a range.</summary>
    public static double RatioIn(Observation[] observations, double mean, double spread)
    {
        var largest = Math.Pow(OutlierInSpreads * spread, 2);
        var sumOfVariances = 0.0;
        var sumOfSquares = 0.0;
        foreach (var observation in observations)
        {
            var square = Math.Pow(observation.Return - mean, 2);
            if (GarmanKlass.VarianceOf(observation) is { } variance && Math.Max(variance, square) <= largest)
            {
                sumOfVariances += variance;
                sumOfSquares += square;
            }
        }

        return sumOfSquares > 0 ? Math.Clamp(sumOfVariances / sumOfSquares, SmallestRatio, LargestRatio) : 1;
    }

    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public void Validate()
    {
        ModelException.Unless(Delta.Value is >= 0 and <= 100, "'delta' must be from 0 to 100");
        ModelException.Unless(Ratio is >= SmallestRatio and <= LargestRatio, "'rangeRatio' must be from 0.01 to 100");
    }
}
