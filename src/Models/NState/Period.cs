using RegimeMonitor.Models.Feedback;

namespace RegimeMonitor.Models.NState;

/// <summary>The n-state parameters between two breaks. Each array has an element for each regime.</summary>
/// <param name="From">The time of the break that begins the period. The first period has the earliest time.</param>
/// <param name="Changes">The members of the JSON that this break sets.</param>
/// <param name="Mean">The mean return, or the intercept where there are lags or factors.</param>
/// <param name="Ar">The coefficients of the earlier returns.</param>
/// <param name="Beta">The coefficients of the factors.</param>
/// <param name="Scale">The standard deviation of a return's error.</param>
/// <param name="Hurdles">How the regime is chosen.</param>
/// <param name="Feedback">What takes the place of the mean in the feedback family.</param>
internal sealed record Period(
    DateTime From,
    string[] Changes,
    Real[] Mean,
    Real[][] Ar,
    Real[][] Beta,
    Real[] Scale,
    Hurdles Hurdles,
    VolatilityFeedback? Feedback
)
{
    public int Regimes => Scale.Length;

    public int Lags => Ar[0].Length;

    /// <summary>Which of the periods holds at a time.</summary>
    public static int IndexAt(Period[] periods, DateTime time) =>
        Math.Max(0, Array.FindLastIndex(periods, period => period.From <= time));

    /// <summary>The same period for returns and factors that are multiplied by <paramref name="factor"/>.</summary>
    public Period Rescale(double factor)
    {
        var delta = Hurdles.Delta.Values().Times(1 / factor).Constants();
        return this with
        {
            Mean = Mean.Map(mean => factor * mean),
            Scale = Scale.Map(scale => factor * scale),
            Hurdles = new Hurdles(Hurdles.Gamma, delta, Hurdles.Rho),
            Feedback = Feedback?.Rescale(factor),
        };
    }
}
