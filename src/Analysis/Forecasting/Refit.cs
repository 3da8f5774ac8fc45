using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Json;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>A copy of all that one fit needs, so that it can run on another thread.</summary>
internal sealed record FitRequest(
    Observation[] Returns,
    Bar? Bar,
    StateId Last,
    FitOptions Options,
    ParameterSet? InForce
);

/// <summary>A candidate that may be published, or the reason why there is none.</summary>
internal sealed record FitOutcome(string Code, FitDocument? Fit, string? Reason)
{
    public const string Accepted = "accepted";
    public const string Unfittable = "unfittable";
    public const string NotFinite = "not-finite";
    public const string Indistinct = "indistinct";
    public const string Worse = "worse";
    public const string Failed = "failed";

    public static IReadOnlyList<string> Codes { get; } = [Accepted, Unfittable, NotFinite, Indistinct, Worse, Failed];
}

internal static class Refit
{
    public static FitOutcome Run(FitRequest request)
    {
        try
        {
            var fit = ParameterSet.Fit(request.Returns, request.Options, request.InForce);
            return !fit.Converged && request.Options.FromPreviousOnly
                ? Run(request with { Options = request.Options with { FromPreviousOnly = false } })
                : Judge(fit, request);
        }
        catch (ModelException error)
        {
            return new FitOutcome(FitOutcome.Unfittable, null, error.Message);
        }
    }

    public static FitOutcome Judge(ModelFit candidate, FitRequest request)
    {
        if (!double.IsFinite(candidate.LogLikelihood))
        {
            return new FitOutcome(FitOutcome.NotFinite, null, "the fit's likelihood is not finite");
        }

        if (!candidate.Model.HasDistinctRegimes && candidate.Options.Regimes > 1)
        {
            return new FitOutcome(
                FitOutcome.Indistinct,
                null,
                $"the last {request.Returns.Length} returns show no two distinct regimes"
            );
        }

        // The likelihoods of other shapes are of other data, and another family, or fewer parameters, is the settings' choice.
        static object ShapeOf(RegimeModel model) =>
            (model.Family, model.Lags, model.SeriesCount, model.FactorCount, model.RegimeCount);
        static int FreedomOf(RegimeModel model) =>
            JsonNumbers
                .Of(model.ToJson())
                .Where(number => number.Value != 0)
                .DistinctBy(number => (number.Path.Split('[')[0], number.Value))
                .Count();
        bool IsComparable(RegimeModel other) =>
            ShapeOf(other).Equals(ShapeOf(candidate.Model)) && FreedomOf(other) <= FreedomOf(candidate.Model);
        var rival =
            candidate.IsMaximum && request.InForce is { } inForce && IsComparable(inForce.Model) ? inForce : null;
        return rival?.LogLikelihood(request.Returns) - candidate.LogLikelihood is > 0 and var shortfall
            ? new FitOutcome(
                FitOutcome.Worse,
                null,
                $"the parameters in force do better on the window, by {shortfall:G3} in log-likelihood"
            )
            : new FitOutcome(FitOutcome.Accepted, FitDocument.Of(candidate, request.Returns, request.Bar), null);
    }
}
