using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// Applies the chain rule to the steps of a <see cref="GridRecursion"/>, from the last return to the first. A name such
/// as <c>inCentre</c> is the derivative of the log-likelihood in that quantity.
/// </summary>
/// <param name="model">The model at which the derivatives are taken.</param>
/// <param name="recursion">Must hold the prediction for the return of each <see cref="Step"/>.</param>
/// <param name="evidence">Gives an error's log density and normal score, and then their slopes in the error.</param>
/// <param name="shapeSlopes">Gives the slopes of those two in the degrees of freedom, and then in the skew.</param>
internal sealed class BackwardPass(
    GradedModel model,
    GridRecursion recursion,
    SmoothTable evidence,
    SmoothTable shapeSlopes
)
{
    // A node that bears less than this on the log-likelihood is not worth looking up in the tables.
    private const double Negligible = 1e-9;

    private readonly FactorGrid grid = model.Grid;

    // The factor at each node, counted in nodes from a factor of 0.
    private readonly double[] places = model.Grid.Nodes.Times(1 / model.Grid.Spacing);

    // These three are by node, and count only the returns that the pass has gone through.
    private readonly double[] inPredicted = new double[model.Grid.Count];
    private readonly double[] inFiltered = new double[model.Grid.Count];
    private readonly double[] inCentrePerMass = new double[model.Grid.Count];

    // By node: what the return's log density bears on the log-likelihood beyond what the range's does.
    private readonly double[] inReturnAlone = new double[model.Grid.Count];

    private double inLevel;
    private double inSlope;
    private double inAlpha;
    private double inPull;
    private double inRangeLevel;
    private double inRangeSlope;
    private double inLogRangeScale;

    // The lanes are those of shapeSlopes, so each parameter has one through the density and one through the score.
    private Vector256<double> inShape;

    /// <summary>Goes back through one return and any range.</summary>
    /// <param name="deviation">The return less its mean.</param>
    /// <param name="logSize">The log size of its range, if that is used.</param>
    /// <param name="weight">The weight of the return's log density in the log-likelihood.</param>
    public void Step(double deviation, double? logSize, double weight)
    {
        var weightOfTotal = TakeStepAgain(deviation, logSize, weight);
        var (from, to) = recursion.Active;
        var filtered = recursion.Filtered;
        var predicted = recursion.Predicted;

        // The nodes' total is the bar's density, and it also divides each node's weight to give the filtered one.
        var inLogTotal = weightOfTotal;
        for (var node = from; node < to; node++)
        {
            (inFiltered[node], inCentrePerMass[node]) = recursion.Expect(node, inPredicted);
            inLogTotal -= filtered[node] * inFiltered[node];
        }

        // A node's weight is its prediction times its densities, so the logs of all have the same derivative.
        Array.Clear(inPredicted);
        for (var node = from; node < to; node++)
        {
            var inLogWeight = filtered[node] * (inLogTotal + inFiltered[node]);
            var inLogDensity = inLogWeight + inReturnAlone[node];
            var inCentre = filtered[node] * inCentrePerMass[node];
            inPredicted[node] = inLogDensity == 0 ? 0 : inLogDensity / predicted[node];
            if (Math.Abs(inLogDensity) + Math.Abs(inCentre) < Negligible)
            {
                continue;
            }

            AddToParameters(node, deviation, inLogDensity, inCentre);
            if (logSize is not null)
            {
                AddToRangeParameters(node, logSize.Value, inLogWeight);
            }
        }
    }

    /// <summary>The result, once the pass has gone through the first return.</summary>
    /// <param name="firstWeight">The weight of that return.</param>
    public GridSlopes Slopes(double firstWeight) =>
        new(
            inLevel,
            inSlope,
            inAlpha,
            inPull,
            InLogStartWidth(firstWeight),
            Nu: inShape[0] + inShape[1],
            Skew: inShape[2] + inShape[3],
            inRangeLevel,
            inRangeSlope,
            inLogRangeScale
        );

    /// <summary>
    /// With a range of weight λ, the step adds (1 − λ)·ln p(return) + λ·ln p(return, range). This notes the derivatives
    /// of the first term, and gives the weight of the last total that the recursion has taken.
    /// </summary>
    private double TakeStepAgain(double deviation, double? logSize, double weight)
    {
        recursion.Condition(deviation);
        var (from, to) = recursion.Active;
        if (logSize is null)
        {
            inReturnAlone.AsSpan(from..to).Clear();
            return weight;
        }

        var weightOfBoth = GradedGradient.RangeWeight * weight;
        for (var node = from; node < to; node++)
        {
            inReturnAlone[node] = (weight - weightOfBoth) * recursion.Filtered[node];
        }

        recursion.ConditionOnRange(model.Ranges!, logSize.Value);
        return weightOfBoth;
    }

    /// <summary>
    /// At a node the log density is ln f(error) − ln scale, with error = deviation/scale. The log scale is
    /// level + slope·place, and the centre is α·place + pull·score(error).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToParameters(int node, double deviation, double inLogDensity, double inCentre)
    {
        var error = deviation * grid.InverseScales[node];
        var atError = evidence.At(error);
        var score = atError[1];
        var logDensitySlope = atError[2];
        var scoreSlope = atError[3];

        var inScore = inCentre * grid.Pull;
        var inError = inLogDensity * logDensitySlope + inScore * scoreSlope;
        var inLogScale = -inLogDensity - error * inError;

        inLevel += inLogScale;
        inSlope += inLogScale * places[node];
        inAlpha += inCentre * places[node];
        inPull += inCentre * score;
        inShape += shapeSlopes.At(error) * Vector256.Create(inLogDensity, inScore, inLogDensity, inScore);
    }

    /// <summary>At a node the range's log density is ln t(η) − ln scale, with η as the link gives it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToRangeParameters(int node, double logSize, double inLogDensity)
    {
        var link = model.Ranges!;
        var error = link.ErrorAt(logSize, grid.Nodes[node]);
        var inError = inLogDensity * RangeLink.LogDensitySlope(error);
        var inLocation = -inError / link.Scale;

        inRangeLevel += inLocation;
        inRangeSlope += inLocation * places[node];
        inLogRangeScale -= inLogDensity + error * inError;
    }

    /// <summary>
    /// Widening the first prediction multiplies a node's mass by the square of its standard score, less what keeps the
    /// sum at 1. Scaling all the masses would change only the first return's term, so that correction is its weight.
    /// </summary>
    private double InLogStartWidth(double firstWeight)
    {
        var sum = 0.0;
        for (var node = 0; node < grid.Count; node++)
        {
            var standardScore = grid.Nodes[node] / model.Deviation;
            sum += (inPredicted[node] - firstWeight) * grid.Start[node] * Math.Pow(standardScore, 2);
        }

        return sum;
    }
}
