using RegimeMonitor.Models.Factors;
using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Chains;

/// <summary>Presents a <see cref="HamiltonRecursion"/> as a filter.</summary>
internal abstract class ChainFilter : MixtureFilter
{
    private readonly HamiltonRecursion recursion;
    private double[] probabilities = [];
    private double[] transition = [];
    private double[] next = [];

    protected ChainFilter(RegimeModel model, HamiltonRecursion recursion)
    {
        (this.recursion, HighRegime, Factors) = (recursion, model.HighRegime!.Value, new FactorRisk(model.Factors));
        Present();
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
        var (smoothed, count) = (carried ?? probabilities, probabilities.Length);
        carried = Arrays.Of(count, from =>
            Enumerable
                .Range(0, count)
                .Sum(to =>
                    smoothed[to] == 0 ? 0 : smoothed[to] * recursion.Pairs[from * count + to].Value / probabilities[to]
                )
        );
        carried.Normalise();
        return new(smoothed, smoothed.Dot(recursion.Residuals));
    }

    private protected override double Step(in Observation observation)
    {
        var logDensity = recursion.Update(observation).Value;
        Factors.Update(observation.Factors);
        Present();
        return logDensity;
    }

    private protected override void Load(ref SavedNumbers saved)
    {
        recursion.Load(ref saved);
        Factors.Load(ref saved);
        Present();
    }

    private void Present()
    {
        var matrix = recursion.Transition;
        (probabilities, transition, next) = (
            recursion.Filtered.Values(),
            [.. matrix.Values().SelectMany(row => row)],
            MarkovChain.Step(recursion.Filtered, matrix).Values()
        );
        probabilities.Normalise();
        next.Normalise();
    }
}
