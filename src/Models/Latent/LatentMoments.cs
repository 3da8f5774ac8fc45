using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Latent;

/// <summary>Writes the latent model as a switching autoregression in (return, latest deviation, the one before, …).</summary>
internal static class LatentMoments
{
    // The integrals are trapezoid sums in asinh of the error, which reaches the far tails of a t.
    private const double Step = 0.01;
    private const int NodesEachSide = 4000;

    public static StationaryMoments Of(LatentModel model)
    {
        if (model.Factor.HasUnitRoot)
        {
            return StationaryMoments.None(1, Factor.NoStationaryState);
        }

        var size = model.Lags + 1;
        var slopes = Arrays.Of(size, size, (row, column) => row <= 1 ? model.Ar.ElementAtOrDefault(column - 1)
            : column == row - 1 ? 1
            : 0);
        var moves = Enumerable
            .Range(0, 2)
            .SelectMany(from =>
            {
                var (regime, beta, leaving) = (model[from], model.Beta[from], LeavingMoments(model, from));
                var step = new LinearStep(
                    Arrays.Of(size, row => row == 0 ? regime.Mean + beta.Dot(model.Factors.Mean) : 0),
                    slopes,
                    [
                        [model.Factors.Covariance.Along(beta)],
                    ],
                    Arrays.Of(size, row => row <= 1 ? regime.Scale : 0)
                );
                return (RegimeMove[])
                    [
                        new(from, 1 - from, step, leaving),
                        new(
                            from,
                            from,
                            step,
                            Arrays.Of(leaving.Length, k => model.Errors[from].Moment(k) - leaving[k])
                        ),
                    ];
            });
        return MomentSystem
            .Solve([.. moves], model.Factor.Start, 1)
            .NotingIf(model.FactorCount > 0, FactorMoments.Assumption);
    }

    /// <summary>E[e^k; the regime is left].</summary>
    private static double[] LeavingMoments(LatentModel model, int from)
    {
        var (regime, errors, sums) = (model[from], model.Errors[from], new double[MomentSystem.Orders + 1]);
        var transition = model.Factor.TransitionAt(1, from, regime.ShockVariance);
        var unconditional = model.Factor.TransitionAt(1, from, 1).Given(0);

        // Without lags a return's error bears on later regimes alone, so how it is divided between them does not matter.
        for (var node = -NodesEachSide; node <= NodesEachSide && model.Lags > 0; node++)
        {
            var error = Math.Sinh(node * Step);
            if (
                Step * Math.Cosh(node * Step) * errors.Density(error) is > 0 and var mass
                && transition.Given(regime.Rho * errors.NormalScore(error)) is var move
            )
            {
                for (var k = 1; k < sums.Length; k++)
                {
                    sums[k] += Math.Pow(error, k) * mass * (from == 0 ? move.ToHigh : move.ToLow);
                }
            }
        }

        sums[0] = from == 0 ? unconditional.ToHigh : unconditional.ToLow;
        return sums;
    }
}
