using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>The graded model's weighted log-likelihood from a pass forwards, and its gradient from one back.</summary>
/// <param name="returns">The sample.</param>
/// <param name="weights">The weight of each return's log density.</param>
/// <param name="logSizes">The log size of each return's range, where that is known and the model has a link.</param>
internal sealed class GradedGradient(double[] returns, double[] weights, double?[] logSizes)
{
    /// <summary>
    /// The weight of a range's log density, as a share of its return's. At full weight the ranges take over the fit,
    /// and the tail forecasts are worse.
    /// </summary>
    public const double RangeWeight = 0.1;

    // The tables may be less exact in the slopes, which only steer the search, than in what makes up the likelihood.
    private const double ValueTolerance = 1e-8;
    private const double SlopeTolerance = 1e-6;
    private const double ShapeSlopeTolerance = 1e-5;

    // The active part of every prediction, one after the other. The pass backwards takes each step again from its own.
    private readonly List<double> predictions = [];
    private readonly (int From, int To)[] activeNodes = new (int, int)[returns.Length];

    public (double Value, GridSlopes Slopes) At(GradedModel model, ErrorTerms terms)
    {
        var evidence = EvidenceWithSlopes(terms.Errors);
        var recursion = new GridRecursion(model.Grid, new GridEvidence(model.Grid, evidence));
        var value = RunForwards(recursion, model);

        var tolerance = Vector256.Create(ShapeSlopeTolerance);
        var shapeSlopes = new SmoothTable(terms.ShapeSlopes, centre: terms.Errors.Mode, unit: 1, tolerance);
        var backward = new BackwardPass(model, recursion, evidence, shapeSlopes);
        RunBackwards(backward, recursion, model.Mean);
        return (value, backward.Slopes(firstWeight: weights[0]));
    }

    /// <summary>A table of an error's log density and normal score, and then of their slopes in the error.</summary>
    private static SmoothTable EvidenceWithSlopes(ErrorDistribution errors)
    {
        Vector256<double> Exact(double error)
        {
            var score = errors.NormalScore(error);
            var scoreSlope = errors.NormalScoreSlope(error, score);
            return Vector256.Create(errors.LogDensity(error), score, errors.LogDensitySlope(error), scoreSlope);
        }

        var tolerance = Vector256.Create(ValueTolerance, ValueTolerance, SlopeTolerance, SlopeTolerance);
        return new SmoothTable(Exact, centre: errors.Mode, unit: 1, tolerance);
    }

    private double RunForwards(GridRecursion recursion, GradedModel model)
    {
        var logLikelihood = 0.0;
        predictions.Clear();
        for (var t = 0; t < returns.Length; t++)
        {
            logLikelihood += weights[t] * recursion.Condition(returns[t] - model.Mean);
            if (logSizes[t] is { } logSize)
            {
                var link = model.Ranges!;
                var logDensity = link.LogPeak + Math.Log(recursion.ConditionOnRange(link, logSize));
                logLikelihood += RangeWeight * weights[t] * logDensity;
            }

            var (from, to) = recursion.Active;
            activeNodes[t] = recursion.Active;
            predictions.AddRange(recursion.Predicted.AsSpan(from..to));
            recursion.Predict();
        }

        return logLikelihood;
    }

    private void RunBackwards(BackwardPass backward, GridRecursion recursion, double mean)
    {
        var remaining = CollectionsMarshal.AsSpan(predictions);
        for (var t = returns.Length - 1; t >= 0; t--)
        {
            var (from, to) = activeNodes[t];
            var start = remaining.Length - (to - from);
            Array.Clear(recursion.Predicted);
            remaining[start..].CopyTo(recursion.Predicted.AsSpan(from));
            remaining = remaining[..start];

            backward.Step(returns[t] - mean, logSizes[t], weights[t]);
        }
    }
}
