using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Graded;

/// <summary>
/// The slots of a <see cref="RangeLink"/>. As for the return's scale, the search moves the standard deviation that the
/// factor gives to the log size, in place of the slope.
/// </summary>
/// <param name="space">Gains three coordinates.</param>
/// <param name="spread">How wide the returns are.</param>
internal sealed class RangeSlots(SearchSpace space, double spread)
{
    // A model with no link starts with ranges that follow its scale, a little below it, with this much noise.
    private const double UsualGapInLevel = 0.1;
    private const double UsualScale = 0.3;

    // Even a random walk that is seen whole has a scale above 0.2. A far sharper link would slip between the nodes.
    private const double SmallestScale = 0.1;

    private readonly Slot level = space.Location(centre: Math.Log(spread), unit: 1, reach: 6, uncertainty: 4);
    private readonly Slot deviation = space.Scale(unit: 1, floor: 0.02, ceiling: 2.5, uncertainty: 5);
    private readonly Slot scale = space.Scale(unit: 1, floor: SmallestScale, ceiling: 3, uncertainty: 3);

    public RangeLink Read(Real[] point, double factorDeviation) =>
        new(level.Read(point).Value, deviation.Read(point).Value / factorDeviation, scale.Read(point).Value);

    public void Write(double[] point, GradedModel model)
    {
        var link = model.Ranges ?? new RangeLink(model.Level - UsualGapInLevel, model.Slope, UsualScale);
        level.Write(point, link.Level);
        deviation.Write(point, link.Slope * model.Deviation);
        scale.Write(point, link.Scale);
    }

    /// <summary>Makes the log-likelihood depend on these slots, by the slopes that were found on the grid.</summary>
    public Real Join(Real logLikelihood, Real[] point, GridSlopes slopes, Real nodesPerDeviation) =>
        logLikelihood
            .DependingOn(level.Read(point), slopes.RangeLevel)
            .DependingOn(deviation.Read(point) / nodesPerDeviation, slopes.RangeSlope)
            .DependingOn(Real.Log(scale.Read(point)), slopes.LogRangeScale);
}
