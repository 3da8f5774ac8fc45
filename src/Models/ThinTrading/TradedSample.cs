using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.ThinTrading;

/// <summary>Fits a model to the moves that a <see cref="ThinTradingFilter"/> would hand to its inner filter.</summary>
internal static class TradedSample
{
    // From this share of idle bars on, they bear noticeably on the likelihood, and the fit speaks of them.
    private const double NotableIdleShare = 0.01;

    /// <summary>Says how thinly a series trades, as a clause, or gives null if it has hardly any idle bars.</summary>
    public static string? Thinness(Observation[] observations)
    {
        var idle = observations.Length - MovesOf(observations).Length;
        return idle < NotableIdleShare * observations.Length
            ? null
            : $"the series trades thinly: {idle} of its {observations.Length} returns are zeros of bars with no trade";
    }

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
        if (Thinness(sample.Observations) is not { } thinness)
        {
            return fit;
        }

        var warning = $"{thinness}. The risk figures are of the next return if there is a trade";
        return fit.WithWarning(warning) with { IsMaximum = false };
    }

    private static Observation[] MovesOf(Observation[] observations)
    {
        var clock = new TradingClock();
        return [.. observations.Select(one => clock.Take(one)).OfType<Observation>()];
    }
}
