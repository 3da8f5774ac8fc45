using System.Globalization;
using RegimeMonitor.Models.Inference;

namespace RegimeMonitor.Models.Fitting;

/// <summary>Looks among a search's other climbs for one that fits as well, and finds quite other regimes.</summary>
internal static class Rivals
{
    // Climbs that end this close in log-likelihood have reached the same top.
    private const double SameTop = 1e-3;

    /// <summary>The fit, with a warning if it has such a rival.</summary>
    public static ModelFit WarnOf(ModelFit fit, Likelihood likelihood, Maximum best)
    {
        var contenders = best.Others.Where(other => IsContender(other, best)).ToList();
        if (contenders is [] || fit.Model.RegimeCount == 1)
        {
            return fit;
        }

        RegimeReading Read(RegimeModel model) =>
            RegimeReading.Of(new ParameterSet(model), likelihood.Sample.Observations);

        var own = Read(fit.Model);
        var rival = contenders
            .OrderByDescending(other => other.LogLikelihood)
            .Select(other => Read(likelihood.ToModel(other.Point)))
            .FirstOrDefault(other => other.TellsAnotherStory(own) && !own.FitsClearlyBetterThan(other));
        return rival is null ? fit : fit.WithWarning(Describe(own, rival));
    }

    private static bool IsContender(Maximum other, Maximum best)
    {
        var shortfall = best.LogLikelihood - other.LogLikelihood;
        return Math.Abs(shortfall) > SameTop && shortfall < RegimeReading.DecisiveGain;
    }

    private static string Describe(RegimeReading own, RegimeReading rival)
    {
        var gain = rival.LogLikelihood - own.LogLikelihood;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"the likelihood has a rival maximum that the data cannot rule out ({gain:+0.0;-0.0} in log-likelihood). "
                + $"It finds other regimes, with volatility high {rival.ShareOfHigh:0%} of the time against "
                + $"{own.ShareOfHigh:0%} here. Do not rely on the regimes until there are more returns"
        );
    }
}
