using MathNet.Numerics.Statistics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>Where a series lies and how wide it is. A search moves in these terms, so that it does not depend on the unit.</summary>
internal sealed record Scaling(double Centre, double Spread)
{
    private const double MedianDeviationToSigma = 1.4826;

    public static Scaling Of(double[] values, Mean? mean)
    {
        if (values.Length < FitOptions.MinReturns)
        {
            throw new ModelException(
                $"a fit needs at least {FitOptions.MinReturns} returns, and there are {values.Length}"
            );
        }

        if (!Array.TrueForAll(values, value => Math.Abs(value) <= 1e9))
        {
            throw new ModelException("a return is not finite, or is larger than 1e9");
        }

        // A price that is stuck, or accrues at a fixed rate, differs from its usual return by rounding alone.
        var usual = values.Median();
        var rounding = Math.Max(1e-12, 1e-6 * Math.Abs(usual));
        var moves = Array.FindAll(values, value => Math.Abs(value - usual) > rounding);
        if (moves.Length < Math.Max(10, values.Length / 10))
        {
            throw new ModelException(
                $"the series is constant or nearly so: {values.Length - moves.Length} of its {values.Length} returns are the same"
            );
        }

        // The median of the real moves is moved by neither a crash nor a run of zeros.
        var centre = mean == Mean.Zero ? 0 : values.Mean();
        var spread = Math.Max(
            rounding,
            MedianDeviationToSigma * moves.Select(value => Math.Abs(value - centre)).Median()
        );
        return new Scaling(centre, spread);
    }
}
