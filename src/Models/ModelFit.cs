using System.Text.Json.Nodes;
using RegimeMonitor.Models.Intraday;

namespace RegimeMonitor.Models;

/// <summary>A fitted model, with the figures by which to judge it.</summary>
public sealed record ModelFit
{
    internal ModelFit() { }

    /// <summary>The fitted model.</summary>
    public required RegimeModel Model { get; init; }

    /// <summary>The time-of-day profile that was fitted with the model, if any.</summary>
    public IntradayProfile? Profile { get; init; }

    /// <summary>The options of the fit, with the family's defaults filled in.</summary>
    public required FitOptions Options { get; init; }

    /// <summary>The model, with its profile and the names of its columns. This is what to store.</summary>
    public ParameterSet Parameters => new(Model, Profile, Options.Basket);

    /// <summary>The number of returns in the likelihood, or for a basket the number of rows.</summary>
    public required int Observations { get; init; }

    /// <summary>The log-likelihood, as the model's own filter gives it.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>The number of values that were estimated, a sample mean included.</summary>
    public required int FreeParameters { get; init; }

    /// <summary>Whether the search ended where the likelihood no longer rises.</summary>
    public required bool Converged { get; init; }

    /// <summary>
    /// The estimates, with their standard errors. The list is empty if <see cref="FitOptions.Diagnose"/> is off.
    /// </summary>
    public required IReadOnlyList<Estimate> Estimates { get; init; }

    /// <summary>What a reader should know, such as which parameters are at a bound or are not determined.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Akaike's information criterion. Of two fits to one series, the lower is better.</summary>
    public double Aic => 2 * FreeParameters - 2 * LogLikelihood;

    /// <summary>Schwarz's information criterion. Of two fits to one series, the lower is better.</summary>
    public double Bic => Math.Log(Observations) * FreeParameters - 2 * LogLikelihood;

    /// <summary>The number of single returns in the likelihood. A row has one for each member that it holds.</summary>
    internal int Values { get; init; }

    /// <summary>
    /// Whether the parameters were chosen to maximise <see cref="LogLikelihood"/>. Only then can fits be ranked by it.
    /// </summary>
    internal bool IsMaximum { get; init; }

    /// <summary>
    /// Gives the covariance of two estimates by their names. It gives null unless both have a standard error from the
    /// observed information.
    /// </summary>
    internal Func<string, string, double?> Covariance { get; init; } = (_, _) => null;

    internal ModelFit WithWarning(string warning) => this with { Warnings = [.. Warnings, warning] };

    /// <summary>The standard errors in the shape of the parameters, with null for an estimate that has none.</summary>
    internal JsonNode StandardErrorsToJson()
    {
        var errors = Estimates.ToDictionary(estimate => estimate.Name, estimate => estimate.StandardError);
        return JsonNumbers.Replace(Model.Describe(), errors)!;
    }
}
