using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Horizons;

/// <summary>The sums of simulated paths, as a histogram whose bins hold single paths at the ends and many in the middle.</summary>
internal sealed class PathSample : Shape
{
    private const int Bins = 160;
    private const double Largest = 1e30;

    // At each edge of a bin.
    private readonly double[] edges = new double[Bins + 1];
    private readonly double[] cdf = new double[Bins + 1];
    private readonly double[] partialMean = new double[Bins + 1];

    /// <param name="draw">Draws one path.</param>
    /// <param name="sizes">Multiply the path's returns.</param>
    /// <param name="paths">How many to draw.</param>
    /// <param name="seed">Picks them.</param>
    public PathSample(PathDraw draw, double[] sizes, int paths, int seed)
    {
        var (shocks, returns, sums, weights) = (
            new Shocks(seed, sizes.Length),
            new double[sizes.Length],
            new double[paths],
            new double[paths]
        );
        for (var path = 0; path < paths; path++)
        {
            shocks.BeginPath();
            var wasHigh = draw(shocks, returns);

            // An explosive model's paths overflow.
            (sums[path], weights[path]) = (
                double.MaxNumber(-Largest, Math.Min(Largest, returns.Dot(sizes))),
                shocks.Weight
            );
            HighProbability += wasHigh ? weights[path] : 0;
        }

        Array.Sort(sums, weights);
        HighProbability /= weights.Normalise();
        edges[0] = sums[0];
        for (var (bin, from) = (1, 0); bin <= Bins; bin++)
        {
            var to = Math.Clamp(
                (int)Math.Round(paths * (1 - Math.Cos(Math.PI * bin / Bins)) / 2),
                bin,
                paths - Bins + bin
            );
            var (low, high, mass) = (
                edges[bin - 1],
                0.5 * (sums[to - 1] + sums[Math.Min(to, paths - 1)]),
                weights.AsSpan(from..to).Total()
            );
            (edges[bin], cdf[bin], partialMean[bin], from) = (
                high,
                cdf[bin - 1] + mass,
                partialMean[bin - 1] + mass * (low + high) / 2,
                to
            );
        }

        Variance = Enumerable
            .Range(0, Bins)
            .Sum(bin =>
                (cdf[bin + 1] - cdf[bin])
                * (
                    Math.Pow((edges[bin] + edges[bin + 1]) / 2 - Mean, 2)
                    + Math.Pow(edges[bin + 1] - edges[bin], 2) / 12
                )
            );
    }

    public double HighProbability { get; }

    public override double Mean => partialMean[^1];

    public override double Variance { get; }

    public override ShapeValues At(double limit)
    {
        if (!(limit > edges[0] && limit < edges[^1]))
        {
            return limit <= edges[0] ? new(0, 0, 0) : new(0, 1, Mean);
        }

        var bin = Array.BinarySearch(edges, limit) is var found && found >= 0 ? found : ~found - 1;
        var density = (cdf[bin + 1] - cdf[bin]) / Math.Max(1e-300, edges[bin + 1] - edges[bin]);
        var mass = density * (limit - edges[bin]);
        return new(density, cdf[bin] + mass, partialMean[bin] + mass * (edges[bin] + limit) / 2);
    }
}
