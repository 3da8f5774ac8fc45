using System.Text.Json.Nodes;
using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Moments;
using RegimeMonitor.Models.ThinTrading;

namespace RegimeMonitor.Models.Blend;

/// <summary>
/// The mean of a graded model's forecast and a GJR model's, which err in different ways. Its regimes are the graded
/// model's.
/// </summary>
internal sealed class BlendModel(GradedModel graded, GjrModel gjr) : RegimeModel
{
    public GradedModel Graded => graded;

    public GjrModel Gjr => gjr;

    public override string Family => BlendFamily.Name;

    public override bool HasDistinctRegimes => graded.HasDistinctRegimes;

    public override RegimeModel Rescale(double factor) =>
        new BlendModel((GradedModel)graded.Rescale(factor), (GjrModel)gjr.Rescale(factor));

    public override JsonObject ToJson() =>
        new()
        {
            ["model"] = Family,
            [graded.Family] = graded.ToJson(),
            [gjr.Family] = gjr.ToJson(),
        };

    /// <summary>A filter that takes every observation as it comes.</summary>
    public BlendFilter FilterOfParts() => new(new GradedFilter(graded), new GjrFilter(gjr));

    internal override bool IsAllowedBy(FitOptions options) => graded.IsAllowedBy(options) && gjr.IsAllowedBy(options);

    internal override StationaryMoments Moments()
    {
        const string Reason = "a blend depends on its own filter, so its moments have no closed form";
        var none = StationaryMoments.None(series: 1, Reason);
        return none with { IsStable = null };
    }

    /// <summary>A coin picks the part whose forecast each return is drawn from, and both parts then see it.</summary>
    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var gradedFilter = new GradedFilter(graded);
        var gjrFilter = new GjrFilter(gjr);
        foreach (var observation in given)
        {
            var factor = gradedFilter.DrawFactor(random);
            var isFromGraded = random.Next(2) == 0;
            var value = isFromGraded ? DrawFromGraded(random, factor) : DrawFromGjr(random, gjrFilter.NextVolatility);
            var drawn = observation with { Return = value };
            yield return new SimulatedReturn(drawn, graded.Factor.RegimeOf(factor), factor);

            gradedFilter.Update(value);
            gjrFilter.Update(value);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new ThinTradingFilter(FilterOfParts());

    private double DrawFromGraded(Random random, double factor) =>
        graded.Mean + graded.ScaleAt(factor) * graded.Errors.Draw(random);

    private double DrawFromGjr(Random random, double volatility) =>
        gjr.Mean + gjr.ScaleAt(Math.Pow(volatility, 2)) * gjr.Errors.Draw(random);
}
