using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// The values of the factor that a filter weighs. They lie one standard deviation of its shock apart, at which a sum of
/// normal densities equals their integral to eight digits, and one of them is the threshold.
/// </summary>
internal sealed class FactorGrid
{
    private const double Reach = 5;

    public FactorGrid(GradedModel model)
    {
        var (tau, spacing) = (model.Factor.Tau, Spacing = model.ShockDeviation);
        int NodesOver(double distance) =>
            (int)Math.Ceiling(Math.Max(0, distance) / spacing) + ShockKernel.Width / 2 + 1;

        Threshold = NodesOver(Reach * model.Deviation + tau);

        // A whole number of vectors.
        Count = (Threshold + NodesOver(Reach * model.Deviation - tau) + 4) / 4 * 4;
        Nodes = Arrays.Of(Count, node => tau + (node - Threshold) * spacing);
        Scales = Nodes.Map(model.ScaleAt);
        (PerScale, LogScales) = (Scales.Map(scale => 1 / scale), Scales.Map(Math.Log));
        (Drift, Pull) = (Nodes.Map(factor => (model.Factor.Alpha * factor - Nodes[0]) / spacing), model.Rho / spacing);
        Start = Nodes.Map(factor => Gauss.Density(factor / model.Deviation));
        Start.Normalise();
    }

    public int Count { get; }

    public double Spacing { get; }

    /// <summary>The node at τ.</summary>
    public int Threshold { get; }

    public double[] Nodes { get; }

    public double[] Scales { get; }

    public double[] PerScale { get; }

    public double[] LogScales { get; }

    /// <summary>Where each node's next factor is expected after a normal score of 0, counted in nodes.</summary>
    public double[] Drift { get; }

    /// <summary>How many nodes a normal score of 1 adds to that.</summary>
    public double Pull { get; }

    /// <summary>The stationary distribution.</summary>
    public double[] Start { get; }

    /// <summary>
    /// How much of the threshold's own node lies above it, where the density runs exponentially through its two neighbours.
    /// </summary>
    public static double ShareAbove(double below, double above) =>
        Math.Sqrt(below / above) switch
        {
            double.NaN or (> 0.99999 and < 1.00001) => 0.5,
            var fall => 1 / Math.Log(fall) - 1 / (fall - 1),
        };

    /// <summary>The masses below and above the threshold. Neither is taken as the rest of the other.</summary>
    public (double Low, double High) Split(ReadOnlySpan<double> masses, int from, int to)
    {
        var share = masses[Threshold] == 0 ? 0 : ShareAbove(masses[Threshold - 1], masses[Threshold + 1]);
        return (
            masses[Math.Min(from, Threshold)..Math.Min(to, Threshold)].Total() + (1 - share) * masses[Threshold],
            masses[Math.Max(from, Threshold + 1)..Math.Max(to, Threshold + 1)].Total() + share * masses[Threshold]
        );
    }
}
