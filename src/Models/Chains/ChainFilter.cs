using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Chains;

/// <summary>Presents a <see cref="HamiltonRecursion"/> as a filter. A model adds its forecast and its paths.</summary>
internal abstract class ChainFilter : MixtureFilter
{
    private readonly HamiltonRecursion recursion;
    private double[] probabilities = [];
    private double[] transition = [];
    private double[] next = [];

    protected ChainFilter(RegimeModel model, HamiltonRecursion recursion)
    {
        this.recursion = recursion;
        HighRegime = model.HighRegime!.Value;
        Factors = new FactorRisk(model.Factors);
        ReadRecursion();
    }

    public override bool IsReady => recursion.IsReady;

    public override ReadOnlySpan<double> Probabilities => probabilities;

    public override ReadOnlySpan<double> Transition => transition;

    public override ReadOnlySpan<double> NextProbabilities => next;

    protected FactorRisk Factors { get; }

    private protected override int HighRegime { get; }

    public override double[] Save() => [.. recursion.Saved, .. Factors.Saved];

    internal override Hindsight LookBack(ref double[]? carried)
    {
        // At the end of the series there are no later returns, so hindsight adds nothing to the filter.
        var smoothed = carried ?? probabilities;
        carried = SmoothRegimeBefore(smoothed);
        return new Hindsight(smoothed, smoothed.Dot(recursion.Residuals));
    }

    private protected override double Step(in Observation observation)
    {
        var logDensity = recursion.Update(observation).Value;
        Factors.Update(observation.Factors);
        ReadRecursion();
        return logDensity;
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        recursion.Load(ref saved);
        Factors.Load(ref saved);
        ReadRecursion();
    }

    /// <summary>P(from | all returns) = Σ P(to | all returns) · P(from | to, the returns so far).</summary>
    private double[] SmoothRegimeBefore(double[] smoothed)
    {
        var count = smoothed.Length;
        var before = new double[count];
        for (var from = 0; from < count; from++)
        {
            for (var to = 0; to < count; to++)
            {
                if (smoothed[to] != 0)
                {
                    before[from] += smoothed[to] * recursion.Pairs[from * count + to].Value / probabilities[to];
                }
            }
        }

        before.Normalise();
        return before;
    }

    /// <summary>The arrays are new at every step, because a <see cref="Hindsight"/> may keep one.</summary>
    private void ReadRecursion()
    {
        var matrix = recursion.Transition;
        transition = [.. matrix.Values().SelectMany(row => row)];

        probabilities = recursion.Filtered.Values();
        probabilities.Normalise();

        next = MarkovChain.Step(recursion.Filtered, matrix).Values();
        next.Normalise();
    }
}
