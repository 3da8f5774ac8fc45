using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Graded;

namespace RegimeMonitor.Models.Blend;

/// <summary>Averages the densities, the variances, the VaRs and the CTEs of its two parts.</summary>
internal sealed class BlendFilter(GradedFilter graded, GjrFilter gjr) : RegimeFilter
{
    public override ReadOnlySpan<double> Probabilities => graded.Probabilities;

    public override double? Latent => graded.Latent;

    public override double? Threshold => graded.Threshold;

    public override ReadOnlySpan<double> Transition => graded.Transition;

    public override ReadOnlySpan<double> NextProbabilities => graded.NextProbabilities;

    public override double NextVolatility => double.Hypot(graded.NextVolatility, gjr.NextVolatility) / Math.Sqrt(2);

    public override double[] Save() => [.. gjr.Save(), .. graded.Save()];

    internal override Hindsight LookBack(ref double[]? carried) => graded.LookBack(ref carried);

    internal override HorizonForecast ForecastSum(double[] sizes)
    {
        var (one, other) = (graded.ForecastSum(sizes), gjr.ForecastSum(sizes));
        return new(one.HighProbability, (level, tail) =>
            Average(one.ForecastTailRisk(level, tail), other.ForecastTailRisk(level, tail))
        );
    }

    private protected override double Step(in Observation observation)
    {
        var (one, other) = (graded.Update(observation), gjr.Update(observation));
        return Math.Max(one, other) + Math.Log((1 + Math.Exp(-Math.Abs(one - other))) / 2);
    }

    private protected override TailRisk RiskAt(double level, Tail tail) =>
        Average(graded.ForecastTailRisk(level, tail), gjr.ForecastTailRisk(level, tail));

    private protected override void Load(ref SavedNumbers saved)
    {
        gjr.Restore(saved.Next(1));
        graded.Restore(saved.Next(saved.Remaining));
    }

    private static TailRisk Average(TailRisk one, TailRisk other) =>
        new(
            (one.ValueAtRisk + other.ValueAtRisk) / 2,
            (one.ConditionalTailExpectation + other.ConditionalTailExpectation) / 2
        );
}
