using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.Ranges;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The likelihood of a <see cref="GjrModel"/>.</summary>
/// <remarks>
/// α, γ and β constrain each other, so the search moves three numbers that each have a plain range: β, and then the
/// shares of the room left by it that the responses to a gain and to a loss take. With ranges it also moves δ·ratio,
/// which is what they add to the persistence. That sum may pass 1, as it does where errors are very fat.
/// </remarks>
internal sealed class GjrLikelihood : Likelihood
{
    private const double LargestPersistence = 0.99999;

    // A search that starts from a model which has not used ranges moves this share of its β to them.
    private const double UsualRangeShare = 0.1;

    private readonly Slot omega;
    private readonly Slot beta;
    private readonly Slot gainShare;
    private readonly Slot lossShare;
    private readonly Slot? rangeResponse;
    private readonly TailSlots tails;
    private readonly Guidance guidance;
    private readonly double mean;
    private readonly double[] deviations;
    private readonly double?[] rangeVariances;
    private readonly double rangeRatio;
    private readonly double firstVariance;
    private readonly bool hasRangeTerm;

    /// <param name="sample">The returns.</param>
    /// <param name="options">The errors and the mean.</param>
    /// <param name="guidance">Its recency weights are not used.</param>
    /// <param name="hasRangeTerm">Whether the model has one. Unless the guidance uses ranges, its δ is 0.</param>
    public GjrLikelihood(Sample sample, FitOptions options, Guidance guidance = default, bool hasRangeTerm = false)
        : base(sample, options)
    {
        var scaling = sample.Scalings[0];
        omega = Space.Scale(unit: Math.Pow(scaling.Spread, 2), floor: 1e-6, ceiling: 100, uncertainty: 12);
        beta = Space.Correlation(min: 0, max: 0.9999, uncertainty: 4);
        gainShare = Space.Location(centre: 0.5, unit: 0.5, reach: 1, uncertainty: 4);
        lossShare = Space.Location(centre: 0.5, unit: 0.5, reach: 1, uncertainty: 4);
        tails = new TailSlots(Space, options);
        rangeResponse = guidance.UsesRanges ? Space.Location(centre: 0.5, unit: 0.5, reach: 1, uncertainty: 2) : null;

        this.guidance = guidance;
        this.hasRangeTerm = hasRangeTerm;
        mean = scaling.Centre;
        deviations = sample.Series[0].Map(value => value - mean);
        firstVariance = deviations.Average(deviation => deviation * deviation);
        rangeVariances = sample.Observations.Map(observation => GarmanKlass.VarianceOf(observation));
        rangeRatio = RangeTerm.RatioIn(sample.Observations, mean, scaling.Spread);
    }

    public override bool HasSampleMean => Options.Mean == Mean.Sample;

    public override GjrModel ToModel(double[] point)
    {
        // At a bound a coefficient is zero. The step of a finite difference can cross the bound, and rounding can make
        // α + γ negative, and neither would be a valid model.
        var withinBounds = Arrays.Of(point.Length, i => Math.Clamp(point[i], Space.Axes[i].Min, Space.Axes[i].Max));
        var rule = RuleAt(withinBounds.Constants());
        var validRule = rule with { Gamma = Math.Max(rule.Gamma.Value, -rule.Alpha.Value) };

        var (nu, skew) = tails.Read(point.Constants());
        return new GjrModel(mean, validRule, firstVariance, nu?.Value, skew?.Value);
    }

    /// <summary>Finds the nearest point to a model, which may have been fitted under other options.</summary>
    public double[] ToPoint(GjrModel model)
    {
        var rule = model.Rule;
        var fromRanges = rule.Ranges is { } term ? term.Delta.Value * term.Ratio : 0;
        var movedToRanges = rangeResponse is not null && fromRanges == 0 ? UsualRangeShare * rule.Beta.Value : 0;

        var point = new double[Space.Axes.Count];
        omega.Write(point, rule.Omega.Value);
        beta.Write(point, rule.Beta.Value - movedToRanges);

        var room = RoomAfter(beta.ValueAt(point)).Value;
        gainShare.Write(point, rule.Alpha.Value / room);
        lossShare.Write(point, (rule.Alpha.Value + rule.Gamma.Value) / (room - rule.Alpha.Value));
        tails.Write(point, model.Nu, model.Skew);
        rangeResponse?.Write(point, fromRanges + movedToRanges);
        return point;
    }

    protected override Real At(Real[] point)
    {
        var rule = RuleAt(point);
        var (nu, skew) = tails.Read(point);
        var errors = new ErrorTerms(nu, skew);
        var errorVariance = errors.Variance;

        Real sum = 0;
        Real variance = firstVariance;
        for (var t = 0; t < deviations.Length; t++)
        {
            var scale = Real.Sqrt(variance / errorVariance);
            sum += errors.LogDensity(deviations[t] / scale) - Real.Log(scale);
            variance = rule.After(variance, deviations[t], rangeVariances[t]);
        }

        return sum + guidance.LogPrior(skew);
    }

    /// <summary>The largest sum of the responses to a gain and to a loss, α and α + γ.</summary>
    private static Real RoomAfter(Real memory) => 2 * (LargestPersistence - memory);

    private VarianceRule RuleAt(Real[] point)
    {
        var memory = beta.Read(point);
        var room = RoomAfter(memory);
        var toGain = room * gainShare.Read(point);
        var toLoss = (room - toGain) * lossShare.Read(point);
        return new VarianceRule(omega.Read(point), Alpha: toGain, Gamma: toLoss - toGain, Beta: memory)
        {
            Ranges = RangeTermAt(point),
        };
    }

    private RangeTerm? RangeTermAt(Real[] point)
    {
        if (rangeResponse is not null)
        {
            return new RangeTerm(Delta: rangeResponse.Read(point) / rangeRatio, rangeRatio);
        }

        return hasRangeTerm ? RangeTerm.Unused : null;
    }
}
