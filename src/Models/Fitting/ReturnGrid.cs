using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// Lets a likelihood evaluate its special functions at about two hundred nodes, and not at every return. Each return is
/// a fixed cubic blend of four neighbouring nodes. Values pass from nodes to returns, and derivatives back, linearly.
/// </summary>
internal sealed class ReturnGrid
{
    // For a standardised return y, the nodes lie Spacing apart in asinh(y / Core). That makes them dense near zero,
    // where the transitions bend, and sparse in the tails.
    private const double Core = 0.15;
    private const double Spacing = 0.06;

    private const int NodesPerReturn = 4;

    // For each return: the index of the first of its four nodes, and the weights of those nodes.
    private readonly int[] firstNode;
    private readonly Vector256<double>[] weights;

    private ReturnGrid(double[] nodes, int[] firstNode, Vector256<double>[] weights)
    {
        Nodes = nodes;
        this.firstNode = firstNode;
        this.weights = weights;
    }

    /// <summary>The return at each node, in ascending order. Nodes that no return needs are left out.</summary>
    public double[] Nodes { get; }

    /// <summary>The number of returns.</summary>
    public int Count => firstNode.Length;

    public static ReturnGrid Interpolating(double[] returns, Scaling scaling)
    {
        // Nodes lie at whole positions. A return has two of its nodes below it, and two above.
        var positions = returns.Map(value => PositionOf(value, scaling));
        var firstPositions = positions.Map(position => (int)Math.Floor(position) - 1);
        var needed = firstPositions.Distinct().SelectMany(first => Enumerable.Range(first, NodesPerReturn));
        int[] nodePositions = [.. needed.Distinct().Order()];

        return new ReturnGrid(
            nodes: nodePositions.Map(position => ReturnAt(position, scaling)),
            firstNode: firstPositions.Map(first => Array.BinarySearch(nodePositions, first)),
            weights: positions.Map(position => LagrangeWeights(position - Math.Floor(position)))
        );
    }

    /// <summary>Interpolates four quantities at one return, from their values at the nodes.</summary>
    public Vector256<double> Gather(Vector256<double>[] atNodes, int index)
    {
        var node = firstNode[index];
        var weight = weights[index];
        return atNodes[node] * weight[0]
            + atNodes[node + 1] * weight[1]
            + atNodes[node + 2] * weight[2]
            + atNodes[node + 3] * weight[3];
    }

    /// <summary>The transpose of <see cref="Gather"/>: adds one return's derivatives to its nodes.</summary>
    public void Scatter(Vector256<double>[] atNodes, int index, Vector256<double> derivatives)
    {
        var node = firstNode[index];
        var weight = weights[index];
        atNodes[node] += derivatives * weight[0];
        atNodes[node + 1] += derivatives * weight[1];
        atNodes[node + 2] += derivatives * weight[2];
        atNodes[node + 3] += derivatives * weight[3];
    }

    private static double PositionOf(double value, Scaling scaling)
    {
        var standardised = (value - scaling.Centre) / scaling.Spread;
        return Math.Asinh(standardised / Core) / Spacing;
    }

    private static double ReturnAt(int position, Scaling scaling) =>
        scaling.Centre + scaling.Spread * Core * Math.Sinh(position * Spacing);

    /// <summary>The weights that give a cubic's value at x from its values at −1, 0, 1 and 2.</summary>
    private static Vector256<double> LagrangeWeights(double x) =>
        Vector256.Create(
            -x * (x - 1) * (x - 2) / 6,
            (x + 1) * (x - 1) * (x - 2) / 2,
            -(x + 1) * x * (x - 2) / 2,
            (x + 1) * x * (x - 1) / 6
        );
}
