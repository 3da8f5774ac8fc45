using MathNet.Numerics.Distributions;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Tests;

/// <summary>The graded model from its definition: the midpoint rule, with the threshold between two cells.</summary>
internal sealed class DenseGrid
{
    private readonly GradedModel model;
    private readonly double[] nodes;
    private readonly List<Step> steps = [];
    private double[] predicted;

    public DenseGrid(GradedModel model)
    {
        var spacing = model.ShockDeviation / 10;
        this.model = model;
        nodes = [.. Enumerable.Range(-300, 540).Select(cell => model.Factor.Tau + (cell + 0.5) * spacing)];
        predicted = NormalWeights(mean: 0, model.Deviation);
    }

    public double Latent => Dot(steps[^1].Filtered, nodes);

    public double High => AboveThreshold(steps[^1].Filtered);

    public double NextHigh => AboveThreshold(predicted);

    /// <summary>The sum of the log densities of the ranges' log sizes, each given its return.</summary>
    public double RangeLogLikelihood { get; private set; }

    /// <summary>Takes in one return and any range, and gives the return's log density.</summary>
    public double Update(Observation observation)
    {
        var value = observation.Return;
        var scales = Array.ConvertAll(nodes, node => model.ScaleAt(node));
        var errors = Array.ConvertAll(scales, scale => (value - model.Mean) / scale);
        var joint = ForEachNode(i => predicted[i] * model.Errors.Density(errors[i]) / scales[i]);
        var density = joint.Sum();
        var filtered = Array.ConvertAll(joint, weight => weight / density);
        if (observation.Range is { } range)
        {
            filtered = GivenRange(filtered, range, value);
        }

        var moves = ForEachNode(from => MovesFrom(nodes[from], errors[from]));
        predicted = ForEachNode(to => filtered.Select((weight, from) => weight * moves[from][to]).Sum());
        steps.Add(new Step(filtered, moves, predicted));
        return Math.Log(density);
    }

    /// <summary>The chance that the next return is in a regime, given that the latest one was.</summary>
    public double Stays(int regime)
    {
        var (filtered, moves, _) = steps[^1];
        var inRegime = Enumerable.Range(0, nodes.Length).Where(i => model.Factor.RegimeOf(nodes[i]) == regime).ToList();
        var toHigh = inRegime.Sum(i => filtered[i] * AboveThreshold(moves[i])) / inRegime.Sum(i => filtered[i]);
        return regime == 1 ? toHigh : 1 - toHigh;
    }

    /// <summary>The chance of high volatility at each return, given all the returns.</summary>
    public double[] SmoothedHigh()
    {
        var highs = new double[steps.Count];
        var smoothed = predicted;
        for (var t = steps.Count - 1; t >= 0; t--)
        {
            smoothed = SmoothBack(steps[t], smoothed);
            highs[t] = AboveThreshold(smoothed);
        }

        return highs;
    }

    private static double Dot(double[] first, double[] second) => first.Zip(second, (a, b) => a * b).Sum();

    private double[] GivenRange(double[] weights, double range, double value)
    {
        var (level, slope, scale) = model.Ranges!;
        var logSize = 0.5 * Math.Log(range * range / 2 - (2 * Math.Log(2) - 1) * value * value);
        var joint = ForEachNode(i => weights[i] * StudentT.PDF(level + slope * nodes[i], scale, freedom: 8, logSize));
        var density = joint.Sum();
        RangeLogLikelihood += Math.Log(density);
        return Array.ConvertAll(joint, weight => weight / density);
    }

    private double[] SmoothBack(Step step, double[] smoothedNext)
    {
        var gains = ForEachNode(to => step.Predicted[to] > 0 ? smoothedNext[to] / step.Predicted[to] : 0);
        return ForEachNode(from => step.Filtered[from] * Dot(step.Moves[from], gains));
    }

    private double[] MovesFrom(double node, double error)
    {
        var mean = model.Factor.Alpha * node + model.Rho * model.Errors.NormalScore(error);
        return NormalWeights(mean, model.ShockDeviation);
    }

    private double AboveThreshold(double[] weights) => weights.Where((_, i) => nodes[i] > model.Factor.Tau).Sum();

    private double[] NormalWeights(double mean, double deviation) =>
        Array.ConvertAll(nodes, node => Normal.PDF(mean, deviation, node) * (nodes[1] - nodes[0]));

    private T[] ForEachNode<T>(Func<int, T> value) => [.. Enumerable.Range(0, nodes.Length).Select(value)];

    /// <summary>The weights after a return, the chances of moving between nodes, and the weights that gives.</summary>
    private sealed record Step(double[] Filtered, double[][] Moves, double[] Predicted);
}
