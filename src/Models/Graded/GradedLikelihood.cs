using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Graded;

/// <summary>The search moves the log scale's standard deviation, and not the slope, so that α does not change the returns' spread.</summary>
internal sealed class GradedLikelihood : Likelihood
{
    private readonly Slot level;
    private readonly Slot alpha;
    private readonly Slot logScaleDeviation;
    private readonly Slot rho;
    private readonly TailSlots tails;
    private readonly GradedGradient gradient;
    private readonly Guidance guidance;

    public GradedLikelihood(Sample sample, FitOptions options, Guidance guidance = default)
        : base(sample, options)
    {
        level = Space.Location(Math.Log(sample.Scalings[0].Spread), 1, 4, 4);
        alpha = Space.Correlation(0, 0.999, 8);
        logScaleDeviation = Space.Scale(1, 0.02, 2.5, 5);
        rho = options.Endogeneity == Endogeneity.None ? Slot.Fixed(0) : Space.Correlation(-0.95, 0.95, 5);
        (tails, gradient, this.guidance) = (
            new(Space, options),
            new(sample.Series[0], guidance.Weights(sample.Count)),
            guidance
        );
    }

    public override bool HasSampleMean => Options.Mean == Mean.Sample;

    public override GradedModel ToModel(double[] point) =>
        ModelAt(point.Constants(), Gauss.Quantile(1 - Options.HighShare));

    public double[] ToPoint(GradedModel model)
    {
        var point = new double[Space.Axes.Count];
        level.Write(point, model.Level);
        alpha.Write(point, model.Factor.Alpha);
        logScaleDeviation.Write(point, model.LogScaleDeviation);
        rho.Write(point, model.Rho);
        tails.Write(point, model.Nu, model.Skew);
        return point;
    }

    protected override Real At(Real[] point)
    {
        // The likelihood does not involve τ, and with that at 0 no node moves along the grid.
        var (nu, skew) = tails.Read(point);
        var (value, slopes) = gradient.At(ModelAt(point, 0), new ErrorTerms(nu, skew));

        var (persistence, correlation) = (alpha.Read(point), rho.Read(point));
        var spacing = Real.Sqrt(Real.OneLessSquare(correlation));
        var nodesPerDeviation = 1 / (spacing * Real.Sqrt(Real.OneLessSquare(persistence)));
        return Real.Of(value, level.Read(point), slopes.Level, persistence, slopes.Alpha)
                .DependingOn(logScaleDeviation.Read(point) / nodesPerDeviation, slopes.Slope)
                .DependingOn(correlation / spacing, slopes.Pull)
                .DependingOn(Real.Log(nodesPerDeviation), slopes.LogStart)
                .DependingOn(nu ?? 0, slopes.Nu)
                .DependingOn(skew ?? 1, slopes.Skew) + guidance.LogPrior(skew);
    }

    private GradedModel ModelAt(Real[] point, double standardThreshold)
    {
        var (factor, (nu, skew)) = (Factor.Standardised(alpha.Read(point).Value, standardThreshold), tails.Read(point));
        var slope = logScaleDeviation.Read(point).Value / Math.Sqrt(factor.VarianceAt(1));
        return new(
            Sample.Scalings[0].Centre,
            level.Read(point).Value,
            slope,
            nu?.Value,
            skew?.Value,
            factor,
            rho.Read(point).Value
        );
    }
}
