using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// Carries the factor's distribution through one return, four nodes at a time: <see cref="Condition"/> takes in the
/// return, <see cref="ConditionOnRange"/> any range, and <see cref="Predict"/> moves the factor on. The filter, the
/// smoother and the gradient all run it.
/// </summary>
internal sealed class GridRecursion(FactorGrid grid, GridEvidence evidence)
{
    private const int Lanes = FactorGrid.Lanes;

    // Nodes at either end with a smaller probability are dropped, so that a long grid costs no more than a short one.
    private const double Negligible = 1e-16;

    // This stands for the log density at a negligible node, so that such a node is never the peak.
    private const double LogOfNothing = -1e300;

    // A log density counts as at most this far below the peak, which keeps the weights from underflowing.
    private const double DeepestLog = -300;

    // The kernel round a centre must lie on the grid, so a centre beyond these is held at them.
    private const double LowestCentre = ShockKernel.Before;
    private readonly double highestCentre = grid.Count - ShockKernel.Width + ShockKernel.Before;

    // For each node, the two numbers from which the kernel round its centre is made.
    private readonly double[] heights = new double[grid.Count];
    private readonly double[] ratios = new double[grid.Count];

    /// <summary>The probability of each node at the next return.</summary>
    public double[] Predicted { get; } = [.. grid.Start];

    /// <summary>The probability of each node at the latest return.</summary>
    public double[] Filtered { get; } = [.. grid.Start];

    /// <summary>For each node, where the next factor is expected after the latest return, counted in nodes.</summary>
    public double[] Centres { get; } = [.. grid.Drift];

    /// <summary>The nodes that have weight in <see cref="Filtered"/>, in whole vectors. To is exclusive.</summary>
    public (int From, int To) Active { get; private set; } = (0, grid.Count);

    /// <summary>Takes in a return less its mean by Bayes' rule, and gives its log density.</summary>
    public double Condition(double deviation)
    {
        Filtered.AsSpan(Active.From..Active.To).Clear();
        Active = LikelyNodes();
        var (from, to) = Active;

        // Each pass works in place. To begin with, Filtered holds the error's log density and Centres its normal score.
        evidence.Fill(deviation, from, logDensities: Filtered.AsSpan(from..to), scores: Centres.AsSpan(from..to));
        var peak = FindLogDensitiesAndCentres(from, to);
        var total = WeighAndPrepareKernels(from, to, peak);

        var inverseTotal = 1 / total;
        ScaleFiltered(from, to, inverseTotal);
        return peak - Math.Log(inverseTotal);
    }

    /// <summary>
    /// Takes in the range of the return that <see cref="Condition"/> has just taken in. It gives the mean of the link's
    /// kernel, which the range's density given that return is proportional to.
    /// </summary>
    public double ConditionOnRange(RangeLink link, double logSize)
    {
        var filtered = Filtered;
        var (from, to) = Active;
        var totals = Vector256<double>.Zero;
        for (var node = from; node < to; node += Lanes)
        {
            var weights = Vector256.Create(filtered, node) * link.Kernel(logSize, Vector256.Create(grid.Nodes, node));
            weights.CopyTo(filtered, node);
            totals += weights;
        }

        var total = Vector256.Sum(totals);
        ScaleFiltered(from, to, 1 / total);
        return total;
    }

    /// <summary>Spreads each node's filtered weight over the twelve nodes round its centre.</summary>
    public void Predict()
    {
        var predicted = Predicted;
        var filtered = Filtered;
        var centres = Centres;
        var (from, to) = Active;
        Array.Clear(predicted);

        // Neighbours add to the same nodes, and would wait for each other. So the nodes are taken a kernel apart.
        for (var first = from; first < Math.Min(to, from + ShockKernel.Width); first++)
        {
            for (var node = first; node < to; node += ShockKernel.Width)
            {
                var kernel = ShockKernel.Of(filtered[node] * heights[node], ratios[node]);
                var band = predicted.AsSpan(ShockKernel.FirstNode(centres[node]), ShockKernel.Width);
                Add(kernel.First, band);
                Add(kernel.Second, band[Lanes..]);
                Add(kernel.Third, band[(2 * Lanes)..]);
            }
        }
    }

    /// <summary>
    /// The expected value of a function of the next node, given this one, and its derivative in this node's centre. It
    /// is the transpose of <see cref="Predict"/>, which is what a pass backwards needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Mean, double Slope) Expect(int node, double[] function)
    {
        var centre = Centres[node];
        var kernel = ShockKernel.Of(heights[node], ratios[node]);
        var firstNode = ShockKernel.FirstNode(centre);
        var band = function.AsSpan(firstNode, ShockKernel.Width);

        var first = kernel.First * Vector256.Create<double>(band);
        var second = kernel.Second * Vector256.Create<double>(band[Lanes..]);
        var third = kernel.Third * Vector256.Create<double>(band[(2 * Lanes)..]);
        var terms = first + second + third;
        var mean = Vector256.Sum(terms);

        var isHeld = centre == LowestCentre || centre == highestCentre;
        if (isHeld)
        {
            return (mean, 0);
        }

        // The derivative of φ(k − centre) is (k − centre) times itself. The vectors lie four nodes apart.
        var firstDistances = Vector256.CreateSequence(firstNode - centre, step: 1);
        var slope = Vector256.Sum(terms * firstDistances + Lanes * second + 2 * Lanes * third);
        return (mean, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Vector256<double> values, Span<double> sums) =>
        (Vector256.Create<double>(sums) + values).CopyTo(sums);

    /// <summary>The nodes that have weight in <see cref="Predicted"/>, widened to whole vectors.</summary>
    private (int From, int To) LikelyNodes()
    {
        var from = 0;
        while (!HasWeight(from))
        {
            from += Lanes;
        }

        var to = grid.Count;
        while (!HasWeight(to - Lanes))
        {
            to -= Lanes;
        }

        return (from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasWeight(int firstOfVector) =>
        Vector256.GreaterThanAny(Vector256.Create(Predicted, firstOfVector), Vector256.Create(Negligible));

    /// <summary>
    /// Turns the error's log density into the return's, and its normal score into the centre. It gives the largest log
    /// density, relative to which the densities can be taken even if all of them would underflow.
    /// </summary>
    private double FindLogDensitiesAndCentres(int from, int to)
    {
        var filtered = Filtered;
        var lowest = Vector256.Create(LowestCentre);
        var highest = Vector256.Create(highestCentre);
        var peaks = Vector256.Create(double.MinValue);
        for (var node = from; node < to; node += Lanes)
        {
            var logDensities = Vector256.Create(filtered, node) - Vector256.Create(grid.LogScales, node);
            var isLikely = Vector256.GreaterThan(Vector256.Create(Predicted, node), Vector256.Create(Negligible));
            logDensities = Vector256.ConditionalSelect(isLikely, logDensities, Vector256.Create(LogOfNothing));
            logDensities.CopyTo(filtered, node);
            peaks = Vector256.MaxNative(peaks, logDensities);

            var scores = Vector256.Create(Centres, node);
            var centres = Vector256.Create(grid.Drift, node) + grid.Pull * scores;
            Vector256.ClampNative(centres, lowest, highest).CopyTo(Centres, node);
        }

        return Math.Max(Math.Max(peaks[0], peaks[1]), Math.Max(peaks[2], peaks[3]));
    }

    /// <summary>
    /// Turns each log density into a weight, the prediction times the density, and gives their total. The same loop
    /// prepares the kernel round each centre.
    /// </summary>
    private double WeighAndPrepareKernels(int from, int to, double peak)
    {
        var filtered = Filtered;
        var totals = Vector256<double>.Zero;
        for (var node = from; node < to; node += Lanes)
        {
            var logRatios = Vector256.Create(filtered, node) - Vector256.Create(peak);
            var densities = Vector256.Exp(Vector256.MaxNative(logRatios, Vector256.Create(DeepestLog)));
            var weights = Vector256.Create(Predicted, node) * densities;
            weights.CopyTo(filtered, node);
            totals += weights;

            var (height, ratio) = ShockKernel.Prepare(Vector256.Create(Centres, node));
            height.CopyTo(heights, node);
            ratio.CopyTo(ratios, node);
        }

        return Vector256.Sum(totals);
    }

    private void ScaleFiltered(int from, int to, double factor)
    {
        var filtered = Filtered;
        for (var node = from; node < to; node += Lanes)
        {
            (Vector256.Create(filtered, node) * factor).CopyTo(filtered, node);
        }
    }
}
