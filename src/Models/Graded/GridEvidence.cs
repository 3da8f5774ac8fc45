using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// One return's log density and normal score at every node. The log of its error's size falls by equal steps along the grid.
/// So in a table with those steps all nodes share their interpolation weights, and can be taken four at a time.
/// </summary>
internal sealed class GridEvidence
{
    private const int Taps = 6;
    private const double LargestLog = 8;
    private const double SmallestLog = -10;
    private const double WidestStep = 0.03;

    private readonly FactorGrid grid;
    private readonly SmoothTable byError;
    private readonly int phases;
    private readonly double step;

    // [sign][phase][entry]. The entries of a phase are one node apart, and the phases lie between them.
    private readonly (double[] LogDensities, double[] Scores)[][] tables;

    /// <param name="grid">The nodes.</param>
    /// <param name="byError">The log density and the normal score, in its first two lanes.</param>
    public GridEvidence(FactorGrid grid, SmoothTable byError)
    {
        var nodeStep = grid.LogScales[1] - grid.LogScales[0];
        (this.grid, this.byError, phases) = (grid, byError, Math.Max(1, (int)Math.Ceiling(nodeStep / WidestStep)));
        step = nodeStep / phases;

        // A scale that hardly moves would need a very long table.
        var entries = nodeStep < WidestStep / 4 ? 0 : (int)((LargestLog - SmallestLog) / nodeStep);
        tables = Arrays.Of(2, phases, (sign, phase) =>
        {
            var values = Arrays.Of(entries, entry =>
                byError.At((1 - 2 * sign) * Math.Exp(LargestLog - entry * nodeStep - phase * step))
            );
            return (values.Map(value => value[0]), values.Map(value => value[1]));
        });
    }

    /// <param name="deviation">The return less its mean.</param>
    /// <param name="from">The first node. Those that are filled make whole vectors.</param>
    /// <param name="logDensities">Of the error, from that node on.</param>
    /// <param name="scores">Likewise.</param>
    public void Fill(double deviation, int from, Span<double> logDensities, Span<double> scores)
    {
        var table = tables[deviation < 0 ? 1 : 0];
        var place = (LargestLog - Math.Log(Math.Abs(deviation)) + grid.LogScales[from]) / step;
        if (!(place >= Taps && place + Taps < (table[0].Scores.Length - scores.Length) * phases))
        {
            FillOneByOne(deviation, from, logDensities, scores);
            return;
        }

        logDensities.Clear();
        scores.Clear();
        var (below, x) = ((int)place, place - Math.Floor(place));
        double a = x + 2,
            b = x + 1,
            d = x - 1,
            e = x - 2,
            f = x - 3;
        ReadOnlySpan<double> lagrange =
        [
            b * x * d * e * f / -120,
            a * x * d * e * f / 24,
            a * b * d * e * f / -12,
            a * b * x * e * f / 12,
            a * b * x * d * f / -24,
            a * b * x * d * e / 120,
        ];
        for (var tap = 0; tap < Taps; tap++)
        {
            var (entry, phase) = Math.DivRem(below - 2 + tap, phases);
            AddScaled(logDensities, lagrange[tap], table[phase].LogDensities.AsSpan(entry));
            AddScaled(scores, lagrange[tap], table[phase].Scores.AsSpan(entry));
        }
    }

    private static void AddScaled(Span<double> sums, double weight, ReadOnlySpan<double> values)
    {
        var targets = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        var sources = MemoryMarshal.Cast<double, Vector256<double>>(values)[..targets.Length];
        for (var i = 0; i < targets.Length; i++)
        {
            targets[i] += weight * sources[i];
        }
    }

    private void FillOneByOne(double deviation, int from, Span<double> logDensities, Span<double> scores)
    {
        for (var i = 0; i < scores.Length; i++)
        {
            var values = byError.At(deviation * grid.PerScale[from + i]);
            (logDensities[i], scores[i]) = (values[0], values[1]);
        }
    }
}
