using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// Carries the factor's distribution through one return, four nodes at a time. The filter, the smoother and the
/// likelihood's gradient all run it.
/// </summary>
internal sealed class GridRecursion(FactorGrid grid, GridEvidence evidence)
{
    // Nodes at either end with less than this are dropped, so that a long grid costs no more than a short one.
    private const double Negligible = 1e-16;

    private const int Lanes = 4;

    private readonly double[] heights = new double[grid.Count];
    private readonly double[] ratios = new double[grid.Count];

    /// <summary>The probability of each node at the next return.</summary>
    public double[] Predicted { get; } = [.. grid.Start];

    /// <summary>Likewise at the latest return.</summary>
    public double[] Filtered { get; } = [.. grid.Start];

    /// <summary>Where each node's next factor is expected, counted in nodes.</summary>
    public double[] Centres { get; } = [.. grid.Drift];

    /// <summary>The nodes that have weight in <see cref="Filtered"/>.</summary>
    public (int From, int To) Active { get; private set; } = (0, grid.Count);

    /// <summary>Those that have any in <see cref="Predicted"/>, widened to whole vectors.</summary>
    public (int From, int To) Likely()
    {
        var (from, to) = (0, grid.Count);
        while (!Vector256.GreaterThanAny(Vector256.Create(Predicted, from), Vector256.Create(Negligible)))
        {
            from += Lanes;
        }

        while (!Vector256.GreaterThanAny(Vector256.Create(Predicted, to - Lanes), Vector256.Create(Negligible)))
        {
            to -= Lanes;
        }

        return (from, to);
    }

    /// <summary>Takes in a return less its mean, and gives its log density.</summary>
    public double Condition(double deviation)
    {
        Filtered.AsSpan(Active.From..Active.To).Clear();
        var (from, to) = Active = Likely();
        var (filtered, predicted) = (Filtered, Predicted);
        var (nearest, furthest) = (
            Vector256.Create((double)ShockKernel.Before),
            Vector256.Create((double)(grid.Count - ShockKernel.Width + ShockKernel.Before))
        );

        evidence.Fill(deviation, from, filtered.AsSpan(from..to), Centres.AsSpan(from..to));

        // In logs, since every density can underflow. A centre beyond the grid is held at its edge.
        var peaks = Vector256.Create(double.MinValue);
        for (var node = from; node < to; node += Lanes)
        {
            var logs = Vector256.Create(filtered, node) - Vector256.Create(grid.LogScales, node);
            var centres = Vector256.Create(grid.Drift, node) + grid.Pull * Vector256.Create(Centres, node);

            logs = Vector256.ConditionalSelect(
                Vector256.GreaterThan(Vector256.Create(predicted, node), Vector256.Create(Negligible)),
                logs,
                Vector256.Create(-1e300)
            );
            peaks = Vector256.MaxNative(peaks, logs);
            logs.CopyTo(filtered, node);
            Vector256.ClampNative(centres, nearest, furthest).CopyTo(Centres, node);
        }

        var (peak, totals) = (
            Math.Max(Math.Max(peaks[0], peaks[1]), Math.Max(peaks[2], peaks[3])),
            Vector256<double>.Zero
        );
        for (var node = from; node < to; node += Lanes)
        {
            var weights =
                Vector256.Create(predicted, node)
                * Vector256.Exp(
                    Vector256.MaxNative(
                        Vector256.Create(filtered, node) - Vector256.Create(peak),
                        Vector256.Create(-300.0)
                    )
                );
            weights.CopyTo(filtered, node);
            totals += weights;

            var (height, ratio) = ShockKernel.Prepare(Vector256.Create(Centres, node));
            height.CopyTo(heights, node);
            ratio.CopyTo(ratios, node);
        }

        var perTotal = 1 / Vector256.Sum(totals);
        for (var node = from; node < to; node += Lanes)
        {
            (Vector256.Create(filtered, node) * perTotal).CopyTo(filtered, node);
        }

        return peak - Math.Log(perTotal);
    }

    public void Predict()
    {
        var (predicted, filtered, centres, (from, to)) = (Predicted, Filtered, Centres, Active);
        Array.Clear(predicted);

        // Neighbours write to the same nodes, and would wait for each other.
        for (var first = from; first < Math.Min(to, from + ShockKernel.Width); first++)
        {
            for (var node = first; node < to; node += ShockKernel.Width)
            {
                var kernel = ShockKernel.Values(filtered[node] * heights[node], ratios[node]);
                var band = predicted.AsSpan(
                    double.ConvertToIntegerNative<int>(centres[node]) - ShockKernel.Before,
                    ShockKernel.Width
                );
                (Vector256.Create<double>(band) + kernel.First).CopyTo(band);
                (Vector256.Create<double>(band[4..]) + kernel.Second).CopyTo(band[4..]);
                (Vector256.Create<double>(band[8..]) + kernel.Third).CopyTo(band[8..]);
            }
        }
    }

    /// <summary>The transpose of <see cref="Predict"/>: the mean of a function of the next node, and its derivative in the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Mean, double Slope) Expect(int node, double[] function)
    {
        var (centre, kernel) = (Centres[node], ShockKernel.Values(heights[node], ratios[node]));
        var first = double.ConvertToIntegerNative<int>(centre) - ShockKernel.Before;
        var band = function.AsSpan(first, ShockKernel.Width);
        var (a, b, c) = (
            kernel.First * Vector256.Create<double>(band),
            kernel.Second * Vector256.Create<double>(band[4..]),
            kernel.Third * Vector256.Create<double>(band[8..])
        );
        var sum = a + b + c;
        var isHeld = centre == ShockKernel.Before || centre == grid.Count - ShockKernel.Width + ShockKernel.Before;
        return (
            Vector256.Sum(sum),
            isHeld ? 0 : Vector256.Sum(sum * Vector256.CreateSequence(first - centre, 1) + 4 * b + 8 * c)
        );
    }
}
