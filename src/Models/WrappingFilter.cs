namespace RegimeMonitor.Models;

/// <summary>A filter whose figures are those of another, apart from the ones that it overrides.</summary>
internal abstract class WrappingFilter(RegimeFilter inner) : RegimeFilter
{
    public RegimeFilter Inner { get; } = inner;

    public override ReadOnlySpan<double> Probabilities => Inner.Probabilities;

    public override double? Latent => Inner.Latent;

    public override double? Threshold => Inner.Threshold;

    public override ReadOnlySpan<double> Transition => Inner.Transition;

    public override ReadOnlySpan<double> NextProbabilities => Inner.NextProbabilities;

    public override double NextVolatility => Inner.NextVolatility;

    internal override Hindsight LookBack(ref double[]? carried) => Inner.LookBack(ref carried);

    internal override HorizonForecast ForecastSum(double[] sizes) => Inner.ForecastSum(sizes);

    private protected override TailRisk RiskAt(double level, Tail tail) => Inner.ForecastTailRisk(level, tail);
}
