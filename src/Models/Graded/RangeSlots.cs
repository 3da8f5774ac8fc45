using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// The slots of a <see cref="RangeLink"/>. Ranges follow the return's scale closely, so the search moves only how the
/// link's level and slope differ from that scale's. That takes it fewer steps.
/// </summary>
/// <param name="space">Gains three coordinates.</param>
internal sealed class RangeSlots(SearchSpace space)
{
    // A model with no link starts with ranges that follow its scale, a little below it, with this much noise.
    private const double UsualGap = -0.1;
    private const double UsualScale = 0.3;

    // Even a random walk that is seen whole has a scale above 0.2. A far sharper link would slip between the nodes.
    private const double SmallestScale = 0.1;

    // This keeps the link within what a model may have, however steep the return's scale is.
    private const double LargestSlopeRatio = 1.99;

    private readonly Slot gap = space.Location(centre: 0, unit: 1, reach: 4, uncertainty: 1.5);
    private readonly Slot slopeRatio = space.Scale(unit: 1, floor: 0.1, LargestSlopeRatio, uncertainty: 2);
    private readonly Slot scale = space.Scale(unit: 1, floor: SmallestScale, ceiling: 3, uncertainty: 2.5);

    /// <summary>The link at a point where the return's log scale has this level and slope.</summary>
    public RangeLink Read(Real[] point, double level, double slope) =>
        new(level + gap.Read(point).Value, slope * slopeRatio.Read(point).Value, scale.Read(point).Value);

    public void Write(double[] point, GradedModel model)
    {
        var link = model.Ranges ?? new RangeLink(model.Level + UsualGap, model.Slope, UsualScale);
        gap.Write(point, link.Level - model.Level);
        slopeRatio.Write(point, link.Slope / model.Slope);
        scale.Write(point, link.Scale);
    }

    /// <summary>Makes the log-likelihood depend on the link, by the slopes that were found on the grid.</summary>
    public Real Join(Real logLikelihood, Real[] point, GridSlopes slopes, Real level, Real slopePerNode) =>
        logLikelihood
            .DependingOn(level + gap.Read(point), slopes.RangeLevel)
            .DependingOn(slopePerNode * slopeRatio.Read(point), slopes.RangeSlope)
            .DependingOn(Real.Log(scale.Read(point)), slopes.LogRangeScale);
}
