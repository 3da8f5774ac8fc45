using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.ThinTrading;

/// <summary>Fits a model to the moves that a <see cref="ThinTradingFilter"/> would hand to its inner filter.</summary>
internal static class TradedSample
{
    // From this share of idle bars on, they bear noticeably on the likelihood, and the fit speaks of them.
    private const double NotableIdleShare = 0.01;

    /// <summary>Gives the fit, with its likelihood and its counts taken over the whole sample.</summary>
    /// <exception cref="ModelException">Too few of the bars have traded.</exception>
    public static ModelFit Fit(Sample sample, Func<Sample, ModelFit> fitMoves)
    {
        var clock = new TradingClock();
        Observation[] moves = [.. sample.Observations.Select(one => clock.Take(one)).OfType<Observation>()];
        var idle = sample.Count - moves.Length;
        if (idle == 0)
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
        if (idle < NotableIdleShare * sample.Count)
        {
            return fit;
        }

        var warning =
            $"the series trades thinly: {idle} of its {sample.Count} returns are zeros that count as bars with no "
            + "trade. The risk figures are of the next return if there is a trade";
        return fit.WithWarning(warning) with { IsMaximum = false };
    }
}
