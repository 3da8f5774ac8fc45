using System.Text.Json.Nodes;
using RegimeMonitor.Models.Baselines;
using RegimeMonitor.Models.Graded;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Blend;

/// <summary>The mean of two forecasts that err in different ways. Its regimes are the graded model's.</summary>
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

    internal override bool IsAllowedBy(FitOptions options) => graded.IsAllowedBy(options) && gjr.IsAllowedBy(options);

    internal override StationaryMoments Moments() =>
        StationaryMoments.None(1, "a blend depends on its own filter, so its moments have no closed form") with
        {
            IsStable = null,
        };

    /// <summary>A coin picks the part whose forecast each return is drawn from, and both parts then see it.</summary>
    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var (regimes, garch) = (new GradedFilter(graded), new GjrFilter(gjr));
        foreach (var observation in given)
        {
            var factor = regimes.DrawFactor(random);
            var value =
                random.Next(2) == 0
                    ? graded.Mean + graded.ScaleAt(factor) * graded.Errors.Draw(random)
                    : gjr.Mean + gjr.ScaleAt(Math.Pow(garch.NextVolatility, 2)) * gjr.Errors.Draw(random);
            yield return new SimulatedReturn(
                observation with
                {
                    Return = value,
                },
                graded.Factor.RegimeOf(factor),
                factor
            );
            regimes.Update(value);
            garch.Update(value);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) =>
        new BlendFilter(new GradedFilter(graded), new GjrFilter(gjr));
}
