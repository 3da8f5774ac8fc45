using System.Text.Json.Nodes;
using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Horizons;
using RegimeMonitor.Models.Moments;
using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Baselines;

/// <summary>
/// The GJR-GARCH(1,1) model of Glosten, Jagannathan and Runkle. It has one regime, and a variance that follows a
/// <see cref="VarianceRule"/>.
/// </summary>
internal sealed class GjrModel : RegimeModel
{
    public const string Name = "gjr";

    /// <summary>The name of the baseline whose rule has a range term.</summary>
    public const string NameWithRanges = "gjr-range";

    // The log of a drawn v scatters by about this much, as it does on real markets.
    private const double LogRangeVarianceDeviation = 0.6;

    // A persistence of exactly 1 is valid, and rounding can put it a little above that.
    private const double LargestPersistence = 1 + 1e-9;

    private static readonly string[] Members =
    [
        "model",
        "errors",
        "mean",
        "omega",
        "alpha",
        "gamma",
        "beta",
        "variance",
        "nu",
        "skew",
    ];

    /// <exception cref="ModelException">A parameter is out of range.</exception>
    public GjrModel(double mean, VarianceRule rule, double firstVariance, double? nu, double? skew)
    {
        Mean = mean;
        Rule = rule.AsConstants();
        FirstVariance = firstVariance;
        Nu = nu;
        Skew = skew;
        Validate();
        Errors = ErrorDistribution.Of(nu, skew);
    }

    public double Mean { get; }

    /// <summary>The recursion for the variance. Its coefficients are constants, which no tape records.</summary>
    public VarianceRule Rule { get; }

    /// <summary>The variance of the first return that a filter sees.</summary>
    public double FirstVariance { get; }

    public double? Nu { get; }

    public double? Skew { get; }

    public ErrorDistribution Errors { get; }

    public override string Family => Name;

    public override int RegimeCount => 1;

    public override bool HasDistinctRegimes => false;

    /// <param name="parameters">The model's JSON.</param>
    /// <param name="hasRanges">Whether it is a part of a realized model, and so has a range term.</param>
    public static GjrModel Parse(ParameterValue parameters, bool hasRanges)
    {
        parameters.AllowOnly(hasRanges ? [.. Members, "delta", "rangeRatio"] : Members);
        var (nu, skew) = ErrorMembers.Read(parameters);
        var rule = new VarianceRule(
            parameters["omega"].Number(),
            parameters["alpha"].Number(),
            parameters["gamma"].Number(),
            parameters["beta"].Number()
        )
        {
            Ranges = hasRanges ? ReadRangeTerm(parameters) : null,
        };
        var mean = parameters.Find("mean")?.Number() ?? 0;
        var firstVariance = parameters["variance"].Number();
        return new GjrModel(mean, rule, firstVariance, nu?.Number(), skew?.Number());
    }

    /// <summary>Gives the scale at which the errors have this variance.</summary>
    public double ScaleAt(double variance) => Math.Sqrt(variance / Errors.Variance);

    /// <inheritdoc cref="VarianceRule.After"/>
    public double VarianceAfter(double variance, double deviation, double? rangeVariance) =>
        Rule.After(variance, deviation, rangeVariance).Value;

    /// <summary>
    /// Draws the v of a simulated path's step, if the rule uses one. The model has no law for ranges, so v is given its
    /// least share of the squared deviation, and a lognormal rest that brings its mean up to the rule's ratio.
    /// </summary>
    public double? DrawRangeVariance(double variance, double deviation, Shocks shocks)
    {
        if (Rule.Ranges is not { Delta.Value: > 0 } term)
        {
            return null;
        }

        // A persistence above 1 does no harm while real returns drive the variance, but paths would explode.
        var largestStableRatio = Math.Max(0, 1 - Rule.Persistence) / term.Delta.Value;
        var ratio = Math.Min(term.Ratio, largestStableRatio);

        const double Scatter = LogRangeVarianceDeviation;
        var noise = Math.Exp(Scatter * shocks.Normal() - Scatter * Scatter / 2);
        return ratio * double.Lerp(noise * variance, deviation * deviation, GarmanKlass.LeastShareOfSquare);
    }

    public override RegimeModel Rescale(double factor)
    {
        var square = factor * factor;
        var rule = Rule with { Omega = square * Rule.Omega };
        return new GjrModel(factor * Mean, rule, square * FirstVariance, Nu, Skew);
    }

    public override JsonObject ToJson()
    {
        (string Name, JsonNode? Value)[] members =
        [
            ("model", Name),
            ("errors", ErrorMembers.NameOf(Nu, Skew)),
            ("mean", Mean),
            ("omega", Rule.Omega.Value),
            ("alpha", Rule.Alpha.Value),
            ("gamma", Rule.Gamma.Value),
            ("beta", Rule.Beta.Value),
            ("delta", Rule.Ranges?.Delta.Value),
            ("rangeRatio", Rule.Ranges?.Ratio),
            ("variance", FirstVariance),
            ("nu", Nu),
            ("skew", Skew),
        ];
        return members.ToJsonObject();
    }

    internal override bool IsAllowedBy(FitOptions options)
    {
        var hasAllowedMean = Mean == 0 || options.Mean != Models.Mean.Zero;
        return hasAllowedMean && Errors.IsAllowedBy(options.Errors);
    }

    internal override StationaryMoments Moments()
    {
        var none = StationaryMoments.None(series: 1, "the moments of a GARCH model are not computed");
        return none with { IsStable = null };
    }

    internal override IEnumerable<SimulatedReturn> Draw(Random random, IEnumerable<Observation> given, bool markov)
    {
        var variance = FirstVariance;
        foreach (var observation in given)
        {
            var deviation = ScaleAt(variance) * Errors.Draw(random);
            var drawn = observation with { Return = Mean + deviation };
            yield return new SimulatedReturn(drawn, Regime: 0, Latent: null);

            variance = VarianceAfter(variance, deviation, rangeVariance: null);
        }
    }

    private protected override RegimeFilter NewFilter(double[] weights) => new GjrFilter(this);

    private static RangeTerm ReadRangeTerm(ParameterValue parameters) =>
        new(parameters["delta"].Number(), parameters.Find("rangeRatio")?.Number() ?? 1);

    private void Validate()
    {
        RequireMean(Mean);
        ModelException.Unless(
            Rule.Omega.Value is >= 1e-50 and <= 1e30 && FirstVariance is >= 1e-30 and <= 1e30,
            "'omega' must be from 1e-50, and 'variance' from 1e-30, to 1e30"
        );

        var alpha = Rule.Alpha.Value;
        var gamma = Rule.Gamma.Value;
        var beta = Rule.Beta.Value;
        var staysPositive = alpha >= 0 && alpha + gamma >= 0 && beta >= 0;
        ModelException.Unless(
            staysPositive && Rule.Persistence <= LargestPersistence,
            "'alpha', 'alpha' + 'gamma' and 'beta' must not be negative, and 'alpha' + 'gamma'/2 + 'beta' at most 1"
        );
        Rule.Ranges?.Validate();
    }
}
