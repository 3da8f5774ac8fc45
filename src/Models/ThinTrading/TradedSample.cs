using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.ThinTrading;

/// <summary>Fits a model to the moves that a <see cref="ThinTradingFilter"/> would hand to its inner filter.</summary>
internal static class TradedSample
{
    // From this share of idle bars on, they bear noticeably on the likelihood, and the fit speaks of them.
    private const double NotableIdleShare = 0.01;

    /// <summary>Says how thinly a series trades, as a clause, or gives null if it has hardly any idle bars.</summary>
    public static string? Thinness(Observation[] observations) =>
        Thinness(bars: observations.Length, moves: MovesOf(observations).Length);

    /// <summary>Gives the fit, with its likelihood and its counts taken over the whole sample.</summary>
    /// <exception cref="ModelException">Too few of the bars have traded.</exception>
    public static ModelFit Fit(Sample sample, Func<Sample, ModelFit> fitMoves)
    {
        var moves = MovesOf(sample.Observations);
        if (moves.Length == sample.Count)
        {
            return fitMoves(sample);
        }

        SampleSize.Require(needed: FitOptions.MinReturns, "bars with a trade", found: moves.Length);
        var ofMoves = fitMoves(sample.With(moves));
        var fit = ofMoves with
        {
            Observations = sample.Count,
            Values = sample.Count,
            LogLikelihood = ofMoves.Model.LogLikelihood(sample.Observations),
        };
        if (Thinness(sample.Count, moves.Length) is not { } thinness)
        {
            return fit;
        }

        var warning = $"{thinness}. The risk figures are of the next return if there is a trade";
        return fit.WithWarning(warning) with { IsMaximum = false };
    }

    private static string? Thinness(int bars, int moves)
    {
        var idle = bars - moves;
        return idle < NotableIdleShare * bars
            ? null
            : $"the series trades thinly: {idle} of its {bars} returns are zeros of bars with no trade";
    }

    private static Observation[] MovesOf(Observation[] observations)
    {
        var clock = new TradingClock();
        return [.. observations.Select(one => clock.Take(one)).OfType<Observation>()];
    }
}
