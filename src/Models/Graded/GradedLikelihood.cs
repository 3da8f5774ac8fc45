using RegimeMonitor.Models.Distributions;
using RegimeMonitor.Models.Fitting;
using RegimeMonitor.Models.LatentFactor;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// The graded model's likelihood. The search moves the log scale's standard deviation in place of the slope, so that a
/// change in α leaves the returns' spread as it is.
/// </summary>
internal sealed class GradedLikelihood : Likelihood
{
    // These bound the number of nodes in the grid.
    private const double LargestAlpha = 0.999;
    private const double LargestRho = 0.95;

    private readonly Slot level;
    private readonly Slot alpha;
    private readonly Slot logScaleDeviation;
    private readonly Slot rho;
    private readonly TailSlots tails;
    private readonly RangeSlots? ranges;
    private readonly GradedGradient gradient;
    private readonly Guidance guidance;

    public GradedLikelihood(Sample sample, FitOptions options, Guidance guidance = default)
        : base(sample, options)
    {
        var isExogenous = options.Endogeneity == Endogeneity.None;
        level = Space.Location(centre: Math.Log(sample.Scalings[0].Spread), unit: 1, reach: 4, uncertainty: 4);
        alpha = Space.Correlation(min: 0, LargestAlpha, uncertainty: 8);
        logScaleDeviation = Space.Scale(unit: 1, floor: 0.02, ceiling: 2.5, uncertainty: 5);
        rho = isExogenous ? Slot.Fixed(0) : Space.Correlation(-LargestRho, LargestRho, uncertainty: 5);
        tails = new TailSlots(Space, options);
        ranges = guidance.UsesRanges ? new RangeSlots(Space) : null;

        var logSizes = sample.Observations.Map(one => guidance.UsesRanges ? RangeLink.LogSizeOf(one) : null);
        gradient = new GradedGradient(sample.Series[0], guidance.Weights(sample.Count), logSizes);
        this.guidance = guidance;
    }

    public override bool HasSampleMean => Options.Mean == Mean.Sample;

    /// <summary>The likelihood does not involve τ, so it is placed to give high volatility its share.</summary>
    public override GradedModel ToModel(double[] point) =>
        ModelAt(point.Constants(), standardThreshold: Gauss.Quantile(1 - Options.HighShare));

    public double[] ToPoint(GradedModel model)
    {
        var point = new double[Space.Axes.Count];
        level.Write(point, model.Level);
        alpha.Write(point, model.Factor.Alpha);
        logScaleDeviation.Write(point, model.LogScaleDeviation);
        rho.Write(point, model.Rho);
        tails.Write(point, model.Nu, model.Skew);
        ranges?.Write(point, model);
        return point;
    }

    protected override Real At(Real[] point)
    {
        // Any τ gives the same likelihood. With τ at 0, the factor 0 stays on a node whatever the other parameters.
        var (nu, skew) = tails.Read(point);
        var (value, slopes) = gradient.At(ModelAt(point, standardThreshold: 0), new ErrorTerms(nu, skew));

        // The slopes are in quantities that are counted in nodes. The tape carries them on to the point.
        var persistence = alpha.Read(point);
        var correlation = rho.Read(point);
        var spacing = Real.Sqrt(Real.OneLessSquare(correlation));
        var nodesPerDeviation = 1 / (spacing * Real.Sqrt(Real.OneLessSquare(persistence)));
        var slopePerNode = logScaleDeviation.Read(point) / nodesPerDeviation;
        var logScale = level.Read(point);

        var logLikelihood = Real.Of(value, logScale, slopes.Level)
            .DependingOn(persistence, slopes.Alpha)
            .DependingOn(slopePerNode, slopes.Slope)
            .DependingOn(correlation / spacing, slopes.Pull)
            .DependingOn(Real.Log(nodesPerDeviation), slopes.LogStartWidth)
            .DependingOn(nu ?? 0, slopes.Nu)
            .DependingOn(skew ?? 1, slopes.Skew);
        var withRanges = ranges?.Join(logLikelihood, point, slopes, logScale, slopePerNode) ?? logLikelihood;
        return withRanges + guidance.LogPrior(skew);
    }

    private GradedModel ModelAt(Real[] point, double standardThreshold)
    {
        var factor = Factor.Standardised(alpha.Read(point).Value, standardThreshold);
        var slope = logScaleDeviation.Read(point).Value / Math.Sqrt(factor.VarianceAt(1));
        var (nu, skew) = tails.Read(point);
        return new GradedModel(
            mean: Sample.Scalings[0].Centre,
            level.Read(point).Value,
            slope,
            nu?.Value,
            skew?.Value,
            factor,
            rho.Read(point).Value
        )
        {
            Ranges = ranges?.Read(point, level.Read(point).Value, slope),
        };
    }
}
