using RegimeMonitor.Models.Feedback;

namespace RegimeMonitor.Models.NState;

/// <summary>The n-state parameters between two breaks. The arrays are by regime.</summary>
/// <param name="From">The time of the break that begins it.</param>
/// <param name="Changes">The members that the break sets.</param>
/// <param name="Mean">The intercept, where there are lags or factors.</param>
/// <param name="Ar">The coefficients of the earlier returns.</param>
/// <param name="Beta">The coefficients of the factors.</param>
/// <param name="Scale">Of the error.</param>
/// <param name="Hurdles">How the regime is chosen.</param>
/// <param name="Feedback">What expected volatility adds to the mean, in that family.</param>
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

    public static int IndexAt(Period[] periods, DateTime time) =>
        Math.Max(0, Array.FindLastIndex(periods, period => period.From <= time));

    /// <summary>The same for returns and factors that are multiplied by <paramref name="factor"/>.</summary>
    public Period Rescale(double factor) =>
        this with
        {
            Mean = Mean.Map(mean => factor * mean),
            Scale = Scale.Map(scale => factor * scale),
            Hurdles = new Hurdles(Hurdles.Gamma, Hurdles.Delta.Values().Times(1 / factor).Constants(), Hurdles.Rho),
            Feedback = Feedback?.Rescale(factor),
        };
}
