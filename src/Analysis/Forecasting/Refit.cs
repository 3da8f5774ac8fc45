using RegimeMonitor.Models;
using RegimeMonitor.Models.Inference;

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
        if (RefuseIfUnusable(candidate, request) is { } refusal)
        {
            return refusal;
        }

        if (request.InForce is not { } inForce || !HaveSameShape(inForce.Model, candidate.Model))
        {
            return Accept(candidate, request);
        }

        var standing = RegimeReading.Of(inForce, request.Returns);
        var proposed = RegimeReading.Of(candidate.Parameters, request.Returns);
        if (proposed.Contradicts(standing) && NearerMaximum(proposed, request) is { } nearer)
        {
            return Judge(nearer, AsClimb(request));
        }

        // A fit that does worse or finds other regimes, because the settings ask for another form, is what was chosen.
        var couldHaveFoundThem = inForce.Model.IsAllowedBy(candidate.Options);
        var objection = couldHaveFoundThem ? RefuseIfNoAdvance(candidate, proposed, standing) : null;
        return objection ?? Accept(candidate, request);
    }

    private static FitOutcome Accept(ModelFit fit, FitRequest request) =>
        FitOutcome.Accept(FitDocument.Of(fit, request.Returns, request.Bar));

    private static FitOutcome? RefuseIfUnusable(ModelFit candidate, FitRequest request)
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

        return null;
    }

    /// <summary>A fit that has another aim than the likelihood may do a little worse by it.</summary>
    private static FitOutcome? RefuseIfNoAdvance(ModelFit candidate, RegimeReading proposed, RegimeReading standing)
    {
        var gain = proposed.LogLikelihood - standing.LogLikelihood;
        if (candidate.IsMaximum && gain < 0)
        {
            var reason = $"the parameters in force do better on the window, by {-gain:G3} in log-likelihood";
            return FitOutcome.Refuse(FitOutcome.Worse, reason);
        }

        if (WouldFlip(candidate, proposed, standing) && !proposed.FitsClearlyBetterThan(standing))
        {
            var reason = "the fit would flip the regime, and does not do clearly better on the window";
            return FitOutcome.Refuse(FitOutcome.Ambiguous, reason);
        }

        return null;
    }

    /// <summary>
    /// A threshold that is placed by a share moves with the window, and the regimes rightly move with it. There, only a
    /// change that would page a calm symbol counts as a flip.
    /// </summary>
    private static bool WouldFlip(ModelFit candidate, RegimeReading proposed, RegimeReading standing)
    {
        var isPlacedByShare = ModelFamilies.Named(candidate.Options.Family).Abilities.TakesHighShare;
        return isPlacedByShare
            ? standing.High[^1] < HighVolatility.ShownFrom && proposed.High[^1] >= HighVolatility.UsualEntry
            : proposed.Contradicts(standing);
    }

    /// <summary>
    /// The maximum that a climb from the parameters in force reaches, if a full search has found other regimes and the
    /// data cannot tell the two apart.
    /// </summary>
    private static ModelFit? NearerMaximum(RegimeReading proposed, FitRequest request)
    {
        if (request.Options.FromPreviousOnly || Attempt(AsClimb(request)).Fit is not { } climbed)
        {
            return null;
        }

        var nearer = RegimeReading.Of(climbed.Parameters, request.Returns);
        return proposed.Contradicts(nearer) && !proposed.FitsClearlyBetterThan(nearer) ? climbed : null;
    }

    private static FitRequest AsClimb(FitRequest request) =>
        request with
        {
            Options = request.Options with { FromPreviousOnly = true },
        };

    private static bool HaveSameShape(RegimeModel one, RegimeModel other) =>
        one.Family == other.Family
        && one.Lags == other.Lags
        && one.SeriesCount == other.SeriesCount
        && one.FactorCount == other.FactorCount
        && one.RegimeCount == other.RegimeCount;
}
