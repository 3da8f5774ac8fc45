using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A fit that has yet to be judged, or why the window cannot be fitted.</summary>
internal sealed record FitAttempt(ModelFit? Fit, string? Problem);

/// <summary>
/// Fits a window, and judges whether the fit should replace the parameters in force. The stream and a backtest both
/// go through it.
/// </summary>
internal static class Refit
{
    public static FitOutcome Run(FitRequest request) => Judge(Attempt(request), request);

    public static FitAttempt Attempt(FitRequest request)
    {
        try
        {
            var fit = ParameterSet.Fit(request.Returns, request.Options, request.InForce);
            if (!fit.Converged && request.Options.FromPreviousOnly)
            {
                var fullSearch = request.Options with { FromPreviousOnly = false };
                fit = ParameterSet.Fit(request.Returns, fullSearch, request.InForce);
            }

            return new FitAttempt(fit, Problem: null);
        }
        catch (ModelException error)
        {
            return new FitAttempt(Fit: null, error.Message);
        }
    }

    public static FitOutcome Judge(FitAttempt attempt, FitRequest request) =>
        attempt.Fit is null ? FitOutcome.Refuse(FitOutcome.Unfittable, attempt.Problem!) : Judge(attempt.Fit, request);

    public static FitOutcome Judge(ModelFit candidate, FitRequest request)
    {
        if (!double.IsFinite(candidate.LogLikelihood))
        {
            return FitOutcome.Refuse(FitOutcome.NotFinite, "the fit's likelihood is not finite");
        }

        if (candidate.Options.Regimes > 1 && !candidate.Model.HasDistinctRegimes)
        {
            var reason = $"the last {request.Returns.Length} returns show no two distinct regimes";
            return FitOutcome.Refuse(FitOutcome.Indistinct, reason);
        }

        if (request.InForce is { } inForce && IsRival(inForce.Model, candidate))
        {
            var shortfall = inForce.LogLikelihood(request.Returns) - candidate.LogLikelihood;
            if (shortfall > 0)
            {
                var reason = $"the parameters in force do better on the window, by {shortfall:G3} in log-likelihood";
                return FitOutcome.Refuse(FitOutcome.Worse, reason);
            }
        }

        return FitOutcome.Accept(FitDocument.Of(candidate, request.Returns, request.Bar));
    }

    /// <summary>
    /// Whether the fit's own search could have found the other model, so that doing worse means a poor maximum. A fit
    /// that does worse because the settings ask for another family or a simpler form is what the operator chose.
    /// </summary>
    private static bool IsRival(RegimeModel other, ModelFit candidate) =>
        candidate.IsMaximum && HaveSameShape(other, candidate.Model) && other.IsAllowedBy(candidate.Options);

    private static bool HaveSameShape(RegimeModel one, RegimeModel other) =>
        one.Family == other.Family
        && one.Lags == other.Lags
        && one.SeriesCount == other.SeriesCount
        && one.FactorCount == other.FactorCount
        && one.RegimeCount == other.RegimeCount;
}
