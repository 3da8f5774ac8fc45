using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RegimeMonitor.Models.Graded;

/// <summary>The log density and the normal score of one return's error, at every node of the grid.</summary>
/// <remarks>
/// The log scale rises by equal steps from node to node, so the log of the error's size falls by equal steps. In a
/// table with those steps, all nodes therefore share their interpolation weights, and can be taken four at a time.
/// Where that step is too wide to interpolate over, there are several such tables, called phases, each shifted a
/// little further.
/// </remarks>
internal sealed class GridEvidence
{
    // The tables run over ln |error|, down from the largest to the smallest. Other errors are looked up one by one.
    private const double LargestLog = 8;
    private const double SmallestLog = -10;

    // The points through which a value is interpolated lie at most this far apart in ln |error|.
    private const double WidestStep = 0.03;

    // Half of the points lie on each side of the value: the last one that it has passed, two before that, three after.
    private const int Points = 6;
    private const int PointsBefore = 2;

    // A scale that moves less than this from node to node would need very long tables, and gets empty ones.
    private const double NarrowestNodeStep = WidestStep / 4;

    private readonly FactorGrid grid;
    private readonly SmoothTable byError;
    private readonly double nodeStep;
    private readonly int phases;
    private readonly double phaseStep;
    private readonly int entries;
    private readonly Phase[] positiveErrors;
    private readonly Phase[] negativeErrors;

    /// <param name="grid">The nodes.</param>
    /// <param name="byError">Gives an error's log density and normal score, in its first two lanes.</param>
    public GridEvidence(FactorGrid grid, SmoothTable byError)
    {
        this.grid = grid;
        this.byError = byError;
        nodeStep = grid.LogScales[1] - grid.LogScales[0];
        phases = Math.Max(1, (int)Math.Ceiling(nodeStep / WidestStep));
        phaseStep = nodeStep / phases;
        entries = nodeStep < NarrowestNodeStep ? 0 : (int)((LargestLog - SmallestLog) / nodeStep);
        positiveErrors = Arrays.Of(phases, phase => Tabulate(sign: 1, phase));
        negativeErrors = Arrays.Of(phases, phase => Tabulate(sign: -1, phase));
    }

    /// <summary>Fills both spans, which must be equally long and hold whole vectors.</summary>
    /// <param name="deviation">The return less its mean.</param>
    /// <param name="from">The node with which the spans begin.</param>
    /// <param name="logDensities">Receives the error's log density at each node.</param>
    /// <param name="scores">Receives the error's normal score at each node.</param>
    public void Fill(double deviation, int from, Span<double> logDensities, Span<double> scores)
    {
        // This is how far down the tables the first node's error lies, counted in steps from one phase to the next.
        var place = (LargestLog - Math.Log(Math.Abs(deviation)) + grid.LogScales[from]) / phaseStep;
        var isInTables = place >= Points && place + Points < (entries - scores.Length) * phases;
        if (isInTables)
        {
            Interpolate(deviation < 0 ? negativeErrors : positiveErrors, place, logDensities, scores);
        }
        else
        {
            FillOneByOne(deviation, from, logDensities, scores);
        }
    }

    /// <summary>Writes Lagrange's weights for the value at x, from those at the whole numbers from −2 to 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LagrangeWeights(double x, Span<double> weights)
    {
        // Each weight is the product of the distances to all the other points, scaled to be 1 at its own point.
        var d0 = x + 2;
        var d1 = x + 1;
        var d2 = x;
        var d3 = x - 1;
        var d4 = x - 2;
        var d5 = x - 3;
        weights[0] = d1 * d2 * d3 * d4 * d5 / -120;
        weights[1] = d0 * d2 * d3 * d4 * d5 / 24;
        weights[2] = d0 * d1 * d3 * d4 * d5 / -12;
        weights[3] = d0 * d1 * d2 * d4 * d5 / 12;
        weights[4] = d0 * d1 * d2 * d3 * d5 / -24;
        weights[5] = d0 * d1 * d2 * d3 * d4 / 120;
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

    private Phase Tabulate(int sign, int phase)
    {
        double ErrorAt(int entry) => sign * Math.Exp(LargestLog - entry * nodeStep - phase * phaseStep);

        var values = Arrays.Of(entries, entry => byError.At(ErrorAt(entry)));
        return new Phase(LogDensities: values.Map(value => value[0]), Scores: values.Map(value => value[1]));
    }

    private void Interpolate(Phase[] tables, double place, Span<double> logDensities, Span<double> scores)
    {
        Span<double> weights = [0, 0, 0, 0, 0, 0];
        LagrangeWeights(place - Math.Floor(place), weights);

        logDensities.Clear();
        scores.Clear();
        var firstPoint = (int)place - PointsBefore;
        for (var point = 0; point < Points; point++)
        {
            var (entry, phase) = Math.DivRem(firstPoint + point, phases);
            AddScaled(logDensities, weights[point], tables[phase].LogDensities.AsSpan(entry));
            AddScaled(scores, weights[point], tables[phase].Scores.AsSpan(entry));
        }
    }

    private void FillOneByOne(double deviation, int from, Span<double> logDensities, Span<double> scores)
    {
        for (var i = 0; i < scores.Length; i++)
        {
            var values = byError.At(deviation * grid.InverseScales[from + i]);
            logDensities[i] = values[0];
            scores[i] = values[1];
        }
    }

    /// <summary>One table. From each entry to the next, the error changes as it does from node to node.</summary>
    private readonly record struct Phase(double[] LogDensities, double[] Scores);
}
