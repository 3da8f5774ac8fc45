using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Fitting;

/// <summary>
/// Lets a likelihood evaluate its special functions at about two hundred nodes, not at every return. Each return is a
/// fixed cubic blend of four neighbouring nodes, so values pass from nodes to returns, and derivatives back, linearly.
/// </summary>
internal sealed class ReturnGrid
{
    // Nodes are evenly spaced in asinh(y/Core) of the standardised return: dense near zero, where transitions bend, and sparse in the tails.
    private const double Core = 0.15;
    private const double Spacing = 0.06;

    private readonly int[] firstNode;
    private readonly Vector256<double>[] weights;

    private ReturnGrid(double[] nodes, int[] firstNode, Vector256<double>[] weights) =>
        (Nodes, this.firstNode, this.weights) = (nodes, firstNode, weights);

    public double[] Nodes { get; }

    public int Count => firstNode.Length;

    public static ReturnGrid Interpolating(double[] returns, Scaling scaling)
    {
        var positions = Array.ConvertAll(returns, value =>
            Math.Asinh((value - scaling.Centre) / scaling.Spread / Core) / Spacing
        );
        var cells = Array.ConvertAll(positions, position => (int)Math.Floor(position));
        int[] used = [.. cells.Distinct().SelectMany(cell => Enumerable.Range(cell - 1, 4)).Distinct().Order()];
        return new ReturnGrid(
            Array.ConvertAll(used, index => scaling.Centre + scaling.Spread * Core * Math.Sinh(index * Spacing)),
            Array.ConvertAll(cells, cell => Array.BinarySearch(used, cell - 1)),
            Array.ConvertAll(positions, position => LagrangeWeights(position - Math.Floor(position)))
        );
    }

    /// <summary>Four quantities at one return, from their values at the nodes.</summary>
    public Vector256<double> Gather(Vector256<double>[] atNodes, int index)
    {
        var (node, weight) = (firstNode[index], weights[index]);
        return atNodes[node] * weight[0]
            + atNodes[node + 1] * weight[1]
            + atNodes[node + 2] * weight[2]
            + atNodes[node + 3] * weight[3];
    }

    /// <summary>The transpose of <see cref="Gather"/>: adds one return's derivatives to its nodes.</summary>
    public void Scatter(Vector256<double>[] atNodes, int index, Vector256<double> derivatives)
    {
        var (node, weight) = (firstNode[index], weights[index]);
        atNodes[node] += derivatives * weight[0];
        atNodes[node + 1] += derivatives * weight[1];
        atNodes[node + 2] += derivatives * weight[2];
        atNodes[node + 3] += derivatives * weight[3];
    }

    private static Vector256<double> LagrangeWeights(double x) =>
        Vector256.Create(
            -x * (x - 1) * (x - 2) / 6,
            (x + 1) * (x - 1) * (x - 2) / 2,
            -(x + 1) * x * (x - 2) / 2,
            (x + 1) * x * (x - 1) / 6
        );
}
