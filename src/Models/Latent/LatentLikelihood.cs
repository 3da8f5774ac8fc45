using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Latent;

/// <summary>The log-likelihood that a search climbs, with its gradient. <see cref="LatentFilter"/> is the plain form.</summary>
internal sealed class LatentLikelihood(ReturnGrid grid, LatentCoordinates coordinates)
{
    // Below this Φ₂ has too few correct digits for its logarithm to be interpolated.
    private const double SwitchFloor = 1e-14;

    // The t distribution's CDF has no closed derivative in ν, so that one is a difference in log(ν − 2).
    private const double NuStep = 1e-5;

    private readonly TwoRegimeForwardBackward chain = new(grid);
    private readonly Vector256<double>[] logs = new Vector256<double>[grid.Nodes.Length];
    private readonly Vector256<double>[] derivatives = new Vector256<double>[grid.Nodes.Length];
    private readonly Node[][] nodes = [new Node[grid.Nodes.Length], new Node[grid.Nodes.Length]];

    public double Evaluate(double[] point, double[] gradient)
    {
        var model = coordinates.ToModel(point);
        Tabulate(model, 0);
        Tabulate(model, 1);
        for (var i = 0; i < logs.Length; i++)
        {
            var (low, high) = (nodes[0][i], nodes[1][i]);
            logs[i] = Vector256.Create(
                low.LogDensity, high.LogDensity, Math.Log(low.Switch.Probability + SwitchFloor), Math.Log(high.Switch.Probability + SwitchFloor));
        }

        var a = model.StandardThreshold;
        var logLikelihood = chain.Forward(logs, Gauss.Cdf(a), Gauss.Cdf(-a));
        var start = chain.Backward(derivatives);
        double persistence = 0, threshold = (start.Low - start.High) * Gauss.Density(a);
        ReadOnlySpan<RegimeGradient> regimes =
            [Differentiate(model, 0, ref persistence, ref threshold), Differentiate(model, 1, ref persistence, ref threshold)];
        coordinates.WriteGradient(gradient, regimes, persistence, threshold);
        return logLikelihood;
    }

    private void Tabulate(LatentModel model, int regime)
    {
        var (returns, transition) = (model.Returns[regime], model.Transitions[regime]);
        var exogenous = transition.SlopesGiven(0);
        for (var i = 0; i < logs.Length; i++)
        {
            var error = returns.ErrorOf(grid.Nodes[i]);
            var score = coordinates.IsEndogenous ? returns.Errors.NormalScore(error) : 0;
            var slopes = coordinates.IsEndogenous ? transition.SlopesGiven(model[regime].Rho * score) : exogenous;
            nodes[regime][i] = new Node(error, score, returns.LogDensity(grid.Nodes[i]), slopes);
        }
    }

    /// <summary>The chain rule from the nodes' logarithms to the coordinates, with S² = V − ρ² and b = (τ − ρu)/S.</summary>
    private RegimeGradient Differentiate(LatentModel model, int regime, ref double persistence, ref double threshold)
    {
        var (parameters, errors) = (model[regime], model.Returns[regime].Errors);
        var nudged = parameters.Nu is { } nu ? new StudentErrors(2 + (nu - 2) * Math.Exp(NuStep)) : null;
        var (rho, q) = (parameters.Rho, parameters.ShockVariance);
        var (s, r) = (model.Transitions[regime].Spread, model.Transitions[regime].Correlation);
        var cosh = Math.Sqrt(model.FactorVariance);
        var sinh = model.Alpha * cosh;

        var gradient = default(RegimeGradient);
        for (var i = 0; i < logs.Length; i++)
        {
            var (error, score, _, slopes) = nodes[regime][i];
            var inLogDensity = derivatives[i][regime];
            var inSwitch = derivatives[i][2 + regime] / (slopes.Probability + SwitchFloor);
            var (inB, inR) = (inSwitch * slopes.InB, inSwitch * slopes.InR);
            var b = (model.Tau - rho * score) / s;
            var inScore = -inB * rho / s;
            var inError = inLogDensity * errors.LogDensitySlope(error) + (inScore == 0 ? 0 : inScore * errors.NormalScoreSlope(error, score));

            threshold += inSwitch * slopes.InA + inB * cosh / s;
            persistence += inB * sinh * (model.StandardThreshold - b * cosh / s) / s + inR * cosh * q / (s * s * s);
            gradient.Rho += q * (inB * (b * rho / s - score) / s + inR * r * rho / (s * s));
            gradient.Mean -= inError / parameters.Scale;
            gradient.LogScale -= inLogDensity + inError * error;
            if (nudged is not null)
            {
                var throughScore = inScore == 0 ? 0 : inScore * (nudged.NormalScore(error) - score);
                gradient.LogNu += (inLogDensity * (nudged.LogDensity(error) - errors.LogDensity(error)) + throughScore) / NuStep;
            }
        }

        return gradient;
    }

    private readonly record struct Node(double Error, double Score, double LogDensity, SwitchSlopes Switch);
}
