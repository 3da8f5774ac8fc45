using RegimeMonitor.Models.Distributions;

namespace RegimeMonitor.Models.Horizons;

/// <summary>
/// The distribution of the sum of a path's returns, estimated from simulated paths. It is kept as a histogram whose
/// bins hold single paths at the ends, where the risk figures are read, and many paths in the middle.
/// </summary>
internal sealed class PathSample : Shape
{
    private const int Bins = 160;

    // The paths of an explosive model overflow, so sums are held within this size.
    private const double LargestSum = 1e30;

    // Paths with equal sums can make a bin of no width, which must still have a density.
    private const double NarrowestBin = 1e-300;

    // Bin i lies between edges i and i + 1. The other two arrays hold their values at each edge.
    private readonly double[] edges = new double[Bins + 1];
    private readonly double[] cdf = new double[Bins + 1];
    private readonly double[] partialMean = new double[Bins + 1];

    /// <param name="sums">The sum of each path, in ascending order.</param>
    /// <param name="weights">The weight of each path. They add up to 1.</param>
    /// <param name="highProbability">The weight of the paths that were ever in high volatility.</param>
    private PathSample(double[] sums, double[] weights, double highProbability)
    {
        HighProbability = highProbability;
        FillBins(sums, weights);
        Variance = VarianceOfBins();
    }

    /// <summary>The chance that at least one of a path's returns is in high volatility.</summary>
    public double HighProbability { get; }

    public override double Mean => partialMean[^1];

    public override double Variance { get; }

    /// <summary>Simulates paths, and gathers their sums.</summary>
    /// <param name="draw">Draws one path.</param>
    /// <param name="sizes">For each step, the number that its return is multiplied by in the sum.</param>
    /// <param name="paths">How many paths to draw.</param>
    /// <param name="seed">Picks the random numbers.</param>
    public static PathSample Draw(PathDraw draw, double[] sizes, int paths, int seed)
    {
        var shocks = new Shocks(seed, sizes.Length);
        var returns = new double[sizes.Length];
        var sums = new double[paths];
        var weights = new double[paths];
        var highWeight = 0.0;
        for (var path = 0; path < paths; path++)
        {
            shocks.BeginPath();
            var wasHigh = draw(shocks, returns);
            sums[path] = HeldFinite(returns.Dot(sizes));
            weights[path] = shocks.Weight;
            if (wasHigh)
            {
                highWeight += weights[path];
            }
        }

        Array.Sort(sums, weights);
        var totalWeight = weights.Normalise();
        return new PathSample(sums, weights, highWeight / totalWeight);
    }

    public override ShapeValues At(double limit)
    {
        if (limit <= edges[0])
        {
            return new ShapeValues(Density: 0, Cdf: 0, PartialMean: 0);
        }

        if (limit >= edges[^1] || double.IsNaN(limit))
        {
            return new ShapeValues(Density: 0, Cdf: 1, PartialMean: Mean);
        }

        var bin = BinOf(limit);
        var width = Math.Max(NarrowestBin, edges[bin + 1] - edges[bin]);
        var density = (cdf[bin + 1] - cdf[bin]) / width;
        var massInBin = density * (limit - edges[bin]);
        var momentInBin = massInBin * (edges[bin] + limit) / 2;
        return new ShapeValues(density, cdf[bin] + massInBin, partialMean[bin] + momentInBin);
    }

    /// <summary>Limits the size of a sum. One that is NaN counts as the largest loss.</summary>
    private static double HeldFinite(double sum) => double.MaxNumber(-LargestSum, Math.Min(LargestSum, sum));

    /// <summary>Counts the paths below an edge. The count follows a cosine, but leaves no bin without a path.</summary>
    private static int PathsBelow(int edge, int paths)
    {
        var byCosine = (int)Math.Round(paths * (1 - Math.Cos(Math.PI * edge / Bins)) / 2);
        var binsAbove = Bins - edge;
        return Math.Clamp(byCosine, edge, paths - binsAbove);
    }

    private void FillBins(double[] sums, double[] weights)
    {
        edges[0] = sums[0];
        var from = 0;
        for (var bin = 0; bin < Bins; bin++)
        {
            // A bin ends halfway between its last path and the first of the next bin, if there is one.
            var to = PathsBelow(bin + 1, sums.Length);
            var following = Math.Min(to, sums.Length - 1);
            edges[bin + 1] = 0.5 * (sums[to - 1] + sums[following]);

            var mass = weights.AsSpan(from..to).Total();
            cdf[bin + 1] = cdf[bin] + mass;
            partialMean[bin + 1] = partialMean[bin] + mass * (edges[bin] + edges[bin + 1]) / 2;
            from = to;
        }
    }

    /// <summary>Computes the variance, with each bin's mass spread evenly over its width.</summary>
    private double VarianceOfBins()
    {
        var variance = 0.0;
        for (var bin = 0; bin < Bins; bin++)
        {
            var mass = cdf[bin + 1] - cdf[bin];
            var middle = (edges[bin] + edges[bin + 1]) / 2;
            var width = edges[bin + 1] - edges[bin];
            variance += mass * (Math.Pow(middle - Mean, 2) + Math.Pow(width, 2) / 12);
        }

        return variance;
    }

    private int BinOf(double limit)
    {
        // If the limit is no edge, the search gives the complement of the first edge above it.
        var found = Array.BinarySearch(edges, limit);
        return found >= 0 ? found : ~found - 1;
    }
}
