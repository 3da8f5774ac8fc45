using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// Where a series lies and how wide it is. A search moves in these terms, so that it does not depend on the unit.
/// </summary>
/// <param name="Centre">The sample mean, or zero if the mean is held there.</param>
/// <param name="Spread">A robust estimate of the standard deviation.</param>
internal sealed record Scaling(double Centre, double Spread)
{
    private const double LargestReturn = 1e9;

    // A normal's standard deviation is this many times its median absolute deviation.
    private const double MedianDeviationToSigma = 1.4826;

    // A price that is stuck, or accrues at a fixed rate, differs from its usual return by rounding alone.
    private const double AbsoluteRounding = 1e-12;
    private const double RelativeRounding = 1e-6;

    // A series needs at least ten real moves, and at least one in every ten returns.
    private const int FewestMoves = 10;
    private const int MostReturnsPerMove = 10;

    /// <exception cref="ModelException">The values are too few, too large or nearly all the same.</exception>
    public static Scaling Of(double[] values, Mean? mean)
    {
        SampleSize.Require(needed: FitOptions.MinReturns, "returns", found: values.Length);
        ModelException.Unless(
            Array.TrueForAll(values, value => Math.Abs(value) <= LargestReturn),
            "a return is not finite, or is larger than 1e9"
        );

        var usual = values.Median();
        var rounding = Math.Max(AbsoluteRounding, RelativeRounding * Math.Abs(usual));
        var moves = Array.FindAll(values, value => Math.Abs(value - usual) > rounding);
        var repeats = values.Length - moves.Length;
        ModelException.Unless(
            moves.Length >= Math.Max(FewestMoves, values.Length / MostReturnsPerMove),
            $"the series is constant or nearly so: {repeats} of its {values.Length} returns are the same"
        );

        // Neither a crash nor a run of zeros can shift the median of the real moves.
        var centre = mean == Mean.Zero ? 0 : values.Mean();
        var medianDeviation = moves.Select(value => Math.Abs(value - centre)).Median();
        return new Scaling(centre, Spread: Math.Max(rounding, MedianDeviationToSigma * medianDeviation));
    }
}
