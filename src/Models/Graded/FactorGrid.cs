using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// The values of the factor that a filter weighs, called nodes. They lie one standard deviation of the factor's shock
/// apart, at which spacing a sum of normal densities equals their integral to eight digits. One node is the threshold.
/// </summary>
internal sealed class FactorGrid
{
    /// <summary>How many nodes one vector holds. The grid is a whole number of vectors long.</summary>
    public const int Lanes = 4;

    // The nodes reach this many stationary standard deviations to either side, and then room for a shock follows.
    private const double Reach = 5;
    private const int RoomForShock = ShockKernel.Width / 2 + 1;

    public FactorGrid(GradedModel model)
    {
        var tau = model.Factor.Tau;
        Spacing = model.ShockDeviation;

        var nodesBelow = NodesToCover(Reach * model.Deviation + tau);
        var nodesAbove = NodesToCover(Reach * model.Deviation - tau);
        Threshold = nodesBelow;
        Count = RoundUpToVectors(nodesBelow + 1 + nodesAbove);
        Nodes = Arrays.Of(Count, node => tau + (node - Threshold) * Spacing);

        Scales = Nodes.Map(model.ScaleAt);
        InverseScales = Scales.Map(scale => 1 / scale);
        LogScales = Scales.Map(Math.Log);

        Drift = Nodes.Map(factor => (model.Factor.Alpha * factor - Nodes[0]) / Spacing);
        Pull = model.Rho / Spacing;

        Start = Nodes.Map(factor => Gauss.Density(factor / model.Deviation));
        Start.Normalise();
    }

    public int Count { get; }

    public double Spacing { get; }

    /// <summary>The index of the node at τ.</summary>
    public int Threshold { get; }

    /// <summary>The factor's value at each node.</summary>
    public double[] Nodes { get; }

    /// <summary>The scale of a return at each node.</summary>
    public double[] Scales { get; }

    public double[] InverseScales { get; }

    public double[] LogScales { get; }

    /// <summary>For each node, where the next factor is expected after a normal score of 0, counted in nodes.</summary>
    public double[] Drift { get; }

    /// <summary>How many nodes a normal score of 1 adds to <see cref="Drift"/>.</summary>
    public double Pull { get; }

    /// <summary>The stationary probability of each node.</summary>
    public double[] Start { get; }

    /// <summary>
    /// The masses below and above the threshold, of a distribution that lies on the nodes from <paramref name="from"/>
    /// up to <paramref name="to"/>. Each side is summed on its own, since the rest of the other would lose a small one.
    /// </summary>
    public (double Low, double High) Split(ReadOnlySpan<double> masses, int from, int to)
    {
        var below = masses[Math.Min(from, Threshold)..Math.Min(to, Threshold)].Total();
        var above = masses[Math.Max(from, Threshold + 1)..Math.Max(to, Threshold + 1)].Total();

        var onThreshold = masses[Threshold];
        var share = onThreshold == 0 ? 0 : ShareAbove(masses[Threshold - 1], masses[Threshold + 1]);
        return (below + (1 - share) * onThreshold, above + share * onThreshold);
    }

    /// <summary>
    /// The share of the threshold's own node that lies above it, if the density runs exponentially through the masses
    /// of its two neighbours.
    /// </summary>
    private static double ShareAbove(double massBelow, double massAbove)
    {
        var fallPerNode = Math.Sqrt(massBelow / massAbove);

        // Where the density is all but flat, the two terms of the formula are huge and cancel.
        var isFlat = fallPerNode is double.NaN or (> 0.99999 and < 1.00001);
        return isFlat ? 0.5 : 1 / Math.Log(fallPerNode) - 1 / (fallPerNode - 1);
    }

    private static int RoundUpToVectors(int nodes) => (nodes + Lanes - 1) / Lanes * Lanes;

    private int NodesToCover(double distance) => (int)Math.Ceiling(Math.Max(0, distance) / Spacing) + RoomForShock;
}
