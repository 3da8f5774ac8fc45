using System.Text.Json.Nodes;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Moments;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The next variance is ω + (α + γ·[the deviation is negative])·deviation² + β·variance.</summary>
internal sealed record VarianceRule(Real Omega, Real Alpha, Real Gamma, Real Beta)
{
    public Real After(Real variance, double deviation) =>
        Omega + (deviation < 0 ? Alpha + Gamma : Alpha) * (deviation * deviation) + Beta * variance;
}

/// <summary>GJR-GARCH(1,1), of Glosten, Jagannathan and Runkle.</summary>
internal sealed class GjrModel : RegimeModel
{
    public const string Name = "gjr";

    public GjrModel(double mean, VarianceRule rule, double firstVariance, double? nu, double? skew)
    {
        var (omega, alpha, gamma, beta) = (rule.Omega.Value, rule.Alpha.Value, rule.Gamma.Value, rule.Beta.Value);
        RequireMean(mean);
        ModelException.Unless(
            omega is >= 1e-50 and <= 1e30 && firstVariance is >= 1e-30 and <= 1e30,
            "'omega' must be from 1e-50, and 'variance' from 1e-30, to 1e30"
        );
        ModelException.Unless(
            alpha >= 0 && alpha + gamma >= 0 && beta >= 0 && alpha + gamma / 2 + beta <= 1 + 1e-9,
            "'alpha', 'alpha' + 'gamma' and 'beta' must not be negative, and 'alpha' + 'gamma'/2 + 'beta' at most 1"
        );
        (Mean, Rule, FirstVariance, Nu, Skew, Errors) = (
            mean,
            new(omega, alpha, gamma, beta),
            firstVariance,
            nu,
            skew,
            ErrorDistribution.Of(nu, skew)
        );
    }

    public double Mean { get; }

    public VarianceRule Rule { get; }

    public double FirstVariance { get; }

    public double? Nu { get; }

    public double? Skew { get; }

    public ErrorDistribution Errors { get; }

    public override string Family => Name;

    public override int RegimeCount => 1;

    public override bool HasDistinctRegimes => false;

    public static GjrModel Parse(ParameterValue parameters)
    {
        parameters.AllowOnly("model", "errors", "mean", "omega", "alpha", "gamma", "beta", "variance", "nu", "skew");
        var (nu, skew) = ErrorMembers.Read(parameters);
        var rule = new VarianceRule(
            parameters["omega"].Number(),
            parameters["alpha"].Number(),
            parameters["gamma"].Number(),
            parameters["beta"].Number()
        );
        return new(
            parameters.Find("mean")?.Number() ?? 0,
            rule,
            parameters["variance"].Number(),
            nu?.Number(),
            skew?.Number()
        );
    }

    public double ScaleAt(double variance) => Math.Sqrt(variance / Errors.Variance);

    public override RegimeModel Rescale(double factor) =>
        new GjrModel(
            factor * Mean,
            Rule with
            {
                Omega = factor * factor * Rule.Omega,
            },
            factor * factor * FirstVariance,
            Nu,
            Skew
        );

    public override JsonObject ToJson() =>
        (
            ((string, JsonNode?)[])
                [
                    ("model", Name),
                    ("errors", ErrorMembers.NameOf(Nu, Skew)),
                    ("mean", Mean),
                    ("omega", Rule.Omega.Value),
                    ("alpha", Rule.Alpha.Value),
                    ("gamma", Rule.Gamma.Value),
                    ("beta", Rule.Beta.Value),
                    ("variance", FirstVariance),
                    ("nu", Nu),
                    ("skew", Skew),
                ]
        ).ToJsonObject();

    internal override bool IsAllowedBy(FitOptions options) =>
        Errors.IsAllowedBy(options.Errors) && (Mean == 0 || options.Mean != Models.Mean.Zero);

    internal override StationaryMoments Moments() =>
        StationaryMoments.None(1, "the moments of a GARCH model are not computed") with
        {
            IsStable = null,
        };

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var variance = FirstVariance;
        foreach (var observation in given)
        {
            var deviation = ScaleAt(variance) * Errors.Draw(random);
            yield return new SimulatedReturn(observation with { Return = Mean + deviation }, 0, null);
            variance = Rule.After(variance, deviation).Value;
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new GjrFilter(this);
}
