using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Baselines;

/// <summary>The search moves the persistence, the share of it that is news, and how far that leans to losses. Each has a plain range.</summary>
internal sealed class GjrLikelihood : Likelihood
{
    private readonly Slot omega;
    private readonly Slot persistence;
    private readonly Slot news;
    private readonly Slot lean;
    private readonly TailSlots tails;
    private readonly double[] deviations;
    private readonly Guidance guidance;
    private readonly double firstVariance;

    public GjrLikelihood(Sample sample, FitOptions options, Guidance guidance = default)
        : base(sample, options)
    {
        omega = Space.Scale(Math.Pow(sample.Scalings[0].Spread, 2), 1e-6, 100, 12);
        persistence = Space.Correlation(0, 0.99999, 12);
        news = Space.Location(0.5, 0.5, 1, 1.5);
        lean = Space.Location(0, 1, 1, 6);
        (tails, this.guidance) = (new(Space, options), guidance);
        deviations = sample.Series[0].Map(value => value - sample.Scalings[0].Centre);
        firstVariance = deviations.Average(deviation => deviation * deviation);
    }

    public override bool HasSampleMean => Options.Mean == Mean.Sample;

    public override GjrModel ToModel(double[] point)
    {
        // A bound is where a coefficient is zero, and a difference or a rounding may step over it.
        var (rule, (nu, skew)) = (
            RuleAt(Arrays.Of(point.Length, i => (Real)Math.Clamp(point[i], Space.Axes[i].Min, Space.Axes[i].Max))),
            tails.Read(point.Constants())
        );
        return new(
            Sample.Scalings[0].Centre,
            rule with
            {
                Gamma = Math.Max(rule.Gamma.Value, -rule.Alpha.Value),
            },
            firstVariance,
            nu?.Value,
            skew?.Value
        );
    }

    public double[] ToPoint(GjrModel model)
    {
        var (point, rule) = (new double[Space.Axes.Count], model.Rule);
        var response = rule.Alpha.Value + rule.Gamma.Value / 2;
        omega.Write(point, rule.Omega.Value);
        persistence.Write(point, response + rule.Beta.Value);
        news.Write(point, response / (response + rule.Beta.Value));
        lean.Write(point, rule.Gamma.Value / 2 / response);
        tails.Write(point, model.Nu, model.Skew);
        return point;
    }

    protected override Real At(Real[] point)
    {
        var (rule, (nu, skew)) = (RuleAt(point), tails.Read(point));
        var errors = new ErrorTerms(nu, skew);
        var errorVariance = errors.Variance;
        Real sum = 0,
            variance = firstVariance;
        for (var t = 0; t < deviations.Length; t++)
        {
            var scale = Real.Sqrt(variance / errorVariance);
            sum += errors.LogDensity(deviations[t] / scale) - Real.Log(scale);
            variance = rule.After(variance, deviations[t]);
        }

        return sum + guidance.LogPrior(skew);
    }

    private VarianceRule RuleAt(Real[] point)
    {
        var (total, tilt) = (persistence.Read(point), lean.Read(point));
        var response = total * news.Read(point);
        return new(omega.Read(point), response * (1 - tilt), 2 * response * tilt, total - response);
    }
}
