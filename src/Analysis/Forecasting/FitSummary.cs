using System.Text.Json;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>How a set of parameters was fitted.</summary>
internal sealed record FitSummary
{
    public required int Observations { get; init; }

    /// <summary>How many single returns the observations hold. It is set only where a row has several.</summary>
    public int? Values { get; init; }

    public required DateTime From { get; init; }

    public required DateTime Through { get; init; }

    public required double LogLikelihood { get; init; }

    public required double Aic { get; init; }

    public required double Bic { get; init; }

    public required bool Converged { get; init; }

    /// <summary>Shaped like the parameters, with null for one that has no standard error.</summary>
    public required JsonElement StandardErrors { get; init; }

    public required string[] Warnings { get; init; }

    /// <summary>Only the <c>fit</c> command fills this in.</summary>
    public MomentCheck? Moments { get; init; }

    public static FitSummary Of(ModelFit fit, DateTime from, DateTime through) =>
        new()
        {
            Observations = fit.Observations,
            Values = fit.Values == fit.Observations ? null : fit.Values,
            From = from,
            Through = through,
            LogLikelihood = fit.LogLikelihood,
            Aic = fit.Aic,
            Bic = fit.Bic,
            Converged = fit.Converged,
            StandardErrors = JsonElement.Parse(fit.StandardErrorsToJson().ToJsonString()),
            Warnings = [.. fit.Warnings],
        };

    /// <summary>
    /// The summary for returns that are multiplied by a factor. Only a family knows which standard errors scale, so
    /// they and the moments are left out.
    /// </summary>
    public FitSummary Rescale(double factor)
    {
        // Stretching a return divides its density by the factor.
        var loss = (Values ?? Observations) * Math.Log(factor);
        return this with
        {
            LogLikelihood = LogLikelihood - loss,
            Aic = Aic + 2 * loss,
            Bic = Bic + 2 * loss,
            StandardErrors = JsonElement.Parse("{}"),
            Moments = null,
        };
    }
}
