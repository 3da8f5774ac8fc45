namespace RegimeMonitor.Models.Baselines;

/// <summary>
/// The GJR recursion for the variance h, given a return's deviation d from its mean:
/// h′ = ω + (α + γ·[d &lt; 0])·d² + β·h. Its coefficients can be differentiated, so it serves a filter and a fit.
/// </summary>
internal sealed record VarianceRule(Real Omega, Real Alpha, Real Gamma, Real Beta)
{
    // With a range term, news counts for at most so many variances. One wrong price would otherwise rule for weeks.
    private const double LargestNews = 25;

    /// <summary>If it is set, the recursion adds δ·v, and caps both d² and v.</summary>
    public RangeTerm? Ranges { get; init; }

    /// <summary>α + γ/2 + β, which is how much of the variance lasts to the next return, any range apart.</summary>
    public double Persistence => Alpha.Value + Gamma.Value / 2 + Beta.Value;

    /// <summary>Gives the variance of the next return.</summary>
    /// <param name="variance">The variance that the latest return had.</param>
    /// <param name="deviation">That return less its mean.</param>
    /// <param name="rangeVariance">The variance v that its range shows, if that is known.</param>
    public Real After(Real variance, double deviation, double? rangeVariance)
    {
        var response = deviation < 0 ? Alpha + Gamma : Alpha;
        var square = deviation * deviation;
        if (Ranges is null)
        {
            return Omega + response * square + Beta * variance;
        }

        var shown = rangeVariance ?? Ranges.Ratio * square;
        return Omega + response * Capped(square, variance) + Ranges.Delta * Capped(shown, variance) + Beta * variance;
    }

    /// <summary>The same coefficients as constants, which no tape records.</summary>
    public VarianceRule AsConstants() =>
        new(Omega.Value, Alpha.Value, Gamma.Value, Beta.Value)
        {
            Ranges = Ranges is null ? null : Ranges with { Delta = Ranges.Delta.Value },
        };

    private static Real Capped(double news, Real variance) =>
        news > LargestNews * variance.Value ? LargestNews * variance : news;
}
