using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The filter of a baseline, which forecasts the next return and has nothing to say about regimes.</summary>
internal abstract class SingleRegimeFilter : MixtureFilter
{
    public override ReadOnlySpan<double> Probabilities => [1];

    public override ReadOnlySpan<double> Transition => [1];

    public override ReadOnlySpan<double> NextProbabilities => [1];

    private protected override int HighRegime => 0;

    /// <summary>The latest return's error, in standard deviations.</summary>
    protected double Residual { get; set; }

    /// <summary>Nothing is hidden in such a model, so later returns add nothing to what the filter knew.</summary>
    internal override Hindsight LookBack(ref double[]? carried) => new(Probabilities: [1], Residual);
}
