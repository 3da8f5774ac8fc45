using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>The derivatives of a log-likelihood, with the factor counted in nodes so that the grid stays where it is.</summary>
/// <param name="Level">In the log scale.</param>
/// <param name="Slope">In the log scale's step from node to node.</param>
/// <param name="Alpha">In α, as it moves the centres.</param>
/// <param name="Pull">In <see cref="FactorGrid.Pull"/>.</param>
/// <param name="LogStart">In the log of the first distribution's width.</param>
/// <param name="Nu">In the degrees of freedom.</param>
/// <param name="Skew">In the skew.</param>
internal readonly record struct GridSlopes(
    double Level,
    double Slope,
    double Alpha,
    double Pull,
    double LogStart,
    double Nu,
    double Skew
);

/// <summary>The graded model's weighted log-likelihood, and its derivatives from one pass backwards.</summary>
internal sealed class GradedGradient(double[] returns, double[] weights)
{
    // Each step's prediction, from which the way back takes the step again.
    private readonly List<double> predictions = [];
    private readonly (int From, int To)[] ranges = new (int, int)[returns.Length];

    public (double Value, GridSlopes Slopes) At(GradedModel model, ErrorTerms terms)
    {
        var errors = terms.Errors;
        var evidence = new SmoothTable(
            error =>
                errors.NormalScore(error) is var score
                    ? Vector256.Create(
                        errors.LogDensity(error),
                        score,
                        errors.LogDensitySlope(error),
                        errors.NormalScoreSlope(error, score)
                    )
                    : default,
            errors.Mode,
            1,
            Vector256.Create(1e-8, 1e-8, 1e-6, 1e-6)
        );
        var recursion = new GridRecursion(model.Grid, new GridEvidence(model.Grid, evidence));

        var value = 0.0;
        predictions.Clear();
        for (var t = 0; t < returns.Length; t++)
        {
            value += weights[t] * recursion.Condition(returns[t] - model.Mean);
            var (from, to) = ranges[t] = recursion.Active;
            predictions.AddRange(recursion.Predicted.AsSpan(from..to));
            recursion.Predict();
        }

        return (
            value,
            Backward(
                model,
                recursion,
                evidence,
                new SmoothTable(terms.ShapeSlopes, errors.Mode, 1, Vector256.Create(1e-5))
            )
        );
    }

    private GridSlopes Backward(
        GradedModel model,
        GridRecursion recursion,
        SmoothTable evidence,
        SmoothTable shapeSlopes
    )
    {
        var (grid, end, filtered, predicted) = (model.Grid, predictions.Count, recursion.Filtered, recursion.Predicted);
        var places = grid.Nodes.Times(1 / grid.Spacing);

        // The derivatives of all later terms: in the next prediction, and in each node's filtered weight and centre.
        var (inPredicted, inFiltered, inCentre) = (
            new double[grid.Count],
            new double[grid.Count],
            new double[grid.Count]
        );
        double inLevel = 0,
            inSlope = 0,
            inAlpha = 0,
            inPull = 0;
        var inShape = Vector256<double>.Zero;
        for (var t = returns.Length - 1; t >= 0; t--)
        {
            var ((from, to), deviation, common) = (ranges[t], returns[t] - model.Mean, weights[t]);
            Array.Clear(predicted);
            CollectionsMarshal.AsSpan(predictions).Slice(end -= to - from, to - from).CopyTo(predicted.AsSpan(from));
            recursion.Condition(deviation);
            for (var node = from; node < to; node++)
            {
                (inFiltered[node], inCentre[node]) = recursion.Expect(node, inPredicted);
                common -= filtered[node] * inFiltered[node];
            }

            Array.Clear(inPredicted);
            for (var node = from; node < to; node++)
            {
                var (inLog, moved, error) = (
                    filtered[node] * (common + inFiltered[node]),
                    filtered[node] * inCentre[node],
                    deviation * grid.PerScale[node]
                );
                inPredicted[node] = inLog == 0 ? 0 : inLog / predicted[node];
                if (Math.Abs(inLog) + Math.Abs(moved) < 1e-9)
                {
                    continue;
                }

                var (at, inScore) = (evidence.At(error), moved * grid.Pull);
                var inLogScale = -inLog - error * (inLog * at[2] + inScore * at[3]);
                (inLevel, inSlope, inAlpha, inPull) = (
                    inLevel + inLogScale,
                    inSlope + inLogScale * places[node],
                    inAlpha + moved * places[node],
                    inPull + moved * at[1]
                );
                inShape += shapeSlopes.At(error) * Vector256.Create(inLog, inScore, inLog, inScore);
            }
        }

        // Scaling the whole first prediction would change only the first term, and it keeps its sum of 1.
        var inStart = Enumerable
            .Range(0, grid.Count)
            .Sum(node =>
                (inPredicted[node] - weights[0]) * grid.Start[node] * Math.Pow(grid.Nodes[node] / model.Deviation, 2)
            );
        return new(inLevel, inSlope, inAlpha, inPull, inStart, inShape[0] + inShape[1], inShape[2] + inShape[3]);
    }
}
