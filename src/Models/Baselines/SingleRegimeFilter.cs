using RegimeMonitor.Models.Risk;

namespace RegimeMonitor.Models.Baselines;

/// <summary>A baseline forecasts the next return, and has nothing to say about regimes.</summary>
internal abstract class SingleRegimeFilter : MixtureFilter
{
    public override ReadOnlySpan<double> Probabilities => [1];

    public override ReadOnlySpan<double> Transition => [1];

    public override ReadOnlySpan<double> NextProbabilities => [1];

    private protected override int HighRegime => 0;

    /// <summary>The latest return's standardised error.</summary>
    protected double Residual { get; set; }

    internal override Hindsight LookBack(ref double[]? carried) => new([1], Residual);
}
