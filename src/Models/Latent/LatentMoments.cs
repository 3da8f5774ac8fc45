using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.LatentFactor;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Latent;

/// <summary>
/// Finds the latent model's stationary moments by writing it as a switching autoregression. Its vector holds the
/// return, that return's deviation from its mean, and then the earlier deviations that the lags need.
/// </summary>
internal static class LatentMoments
{
    private const int ReturnRow = 0;
    private const int DeviationRow = 1;

    // The integrals are trapezoid sums in asinh of the error, which reaches the far tails of a t.
    private const double Step = 0.01;
    private const int NodesEachSide = 4000;

    public static StationaryMoments Of(LatentModel model)
    {
        if (model.Factor.HasUnitRoot)
        {
            return StationaryMoments.None(series: 1, Factor.NoStationaryState);
        }

        RegimeMove[] moves = [.. MovesFrom(model, from: 0), .. MovesFrom(model, from: 1)];
        var moments = MomentSystem.Solve(moves, model.Factor.Start, series: 1);
        return moments.NotingIf(model.FactorCount > 0, FactorMoments.Assumption);
    }

    /// <summary>Describes leaving a regime and staying in it, which divide the error's moments between them.</summary>
    private static RegimeMove[] MovesFrom(LatentModel model, int from)
    {
        var step = StepIn(model, from);
        var leaving = LeavingMoments(model, from);
        var staying = Arrays.Of(leaving.Length, order => model.Errors[from].Moment(order) - leaving[order]);
        return [new RegimeMove(from, 1 - from, step, leaving), new RegimeMove(from, from, step, staying)];
    }

    /// <summary>Describes how the vector follows from the one before it in a regime.</summary>
    private static LinearStep StepIn(LatentModel model, int index)
    {
        var regime = model[index];
        var beta = model.Beta[index];
        var size = model.Lags + 1;

        // The mean and the factors bear on the return alone, and the error on its deviation as well.
        var intercept = new double[size];
        intercept[ReturnRow] = regime.Mean + beta.Dot(model.Factors.Mean);
        double[] factorVariance = [model.Factors.Covariance.Along(beta)];
        var direction = Arrays.Of(size, row => row <= DeviationRow ? regime.Scale : 0);

        var slopes = Arrays.Of(size, size, (row, column) => Slope(model, row, column));
        return new LinearStep(intercept, slopes, Noise: [factorVariance], direction);
    }

    /// <summary>The return and its deviation follow the autoregression. Older deviations move down a row.</summary>
    private static double Slope(LatentModel model, int row, int column)
    {
        if (row > DeviationRow)
        {
            return column == row - 1 ? 1 : 0;
        }

        return column == ReturnRow ? 0 : model.Ar[column - DeviationRow];
    }

    /// <summary>Gives E[e^k; the regime is left], for each order k from 0.</summary>
    private static double[] LeavingMoments(LatentModel model, int from)
    {
        var other = 1 - from;
        var moments = new double[MomentSystem.Orders + 1];
        var beforeTheReturn = model.Factor.TransitionAt(step: 1, from, shockVariance: 1).Given(shockMean: 0);
        moments[0] = beforeTheReturn.To(other);
        if (model.Lags == 0)
        {
            // No later return contains this error, so it does not matter how the two moves divide its moments.
            return moments;
        }

        var regime = model[from];
        var errors = model.Errors[from];
        var transition = model.Factor.TransitionAt(step: 1, from, regime.ShockVariance);
        for (var node = -NodesEachSide; node <= NodesEachSide; node++)
        {
            var error = Math.Sinh(node * Step);
            var mass = Step * Math.Cosh(node * Step) * errors.Density(error);
            if (mass > 0)
            {
                var chanceOfLeaving = transition.Given(regime.Rho * errors.NormalScore(error)).To(other);
                for (var order = 1; order < moments.Length; order++)
                {
                    moments[order] += Math.Pow(error, order) * mass * chanceOfLeaving;
                }
            }
        }

        return moments;
    }
}
