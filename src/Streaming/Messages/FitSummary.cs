using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Models;

namespace RegimeMonitor.Streaming.Messages;

/// <summary>How a set of parameters was fitted.</summary>
internal sealed record FitSummary
{
    public required int Observations { get; init; }

    public required DateTime From { get; init; }

    public required DateTime Through { get; init; }

    public required double LogLikelihood { get; init; }

    public required double Aic { get; init; }

    public required double Bic { get; init; }

    public required bool Converged { get; init; }

    /// <summary>Shaped like the parameters, with null for one that has no standard error.</summary>
    public required JsonElement StandardErrors { get; init; }

    public required string[] Warnings { get; init; }

    public static FitSummary Of(ModelFit fit, DateTime from, DateTime through) => new()
    {
        Observations = fit.Observations,
        From = from,
        Through = through,
        LogLikelihood = fit.LogLikelihood,
        Aic = fit.Aic,
        Bic = fit.Bic,
        Converged = fit.Converged,
        StandardErrors = JsonElement.Parse(new JsonObject(fit.Estimates.GroupBy(estimate => estimate.Name).Select(Member)).ToJsonString()),
        Warnings = [.. fit.Warnings],
    };

    /// <summary>For returns multiplied by a factor. Only a family knows which standard errors scale, so they are left out.</summary>
    public FitSummary Rescale(double factor)
    {
        var loss = Observations * Math.Log(factor);
        return this with { LogLikelihood = LogLikelihood - loss, Aic = Aic + 2 * loss, Bic = Bic + 2 * loss, StandardErrors = JsonElement.Parse("{}") };
    }

    private static KeyValuePair<string, JsonNode?> Member(IGrouping<string, Estimate> estimates) => new(
        estimates.Key,
        estimates.First().Regime is null
            ? estimates.First().StandardError
            : new JsonArray([.. estimates.Select(estimate => (JsonNode?)estimate.StandardError)]));
}
