using System.Text.Json.Nodes;

namespace RegimeMonitor.Models;

/// <summary>The result of maximum likelihood.</summary>
public sealed record ModelFit
{
    internal ModelFit() { }

    /// <summary>The fitted model.</summary>
    public required RegimeModel Model { get; init; }

    /// <summary>The time-of-day profile that was fitted with it, if any.</summary>
    public Intraday.IntradayProfile? Profile { get; init; }

    /// <summary>The options, with the family's defaults filled in.</summary>
    public required FitOptions Options { get; init; }

    /// <summary>The model, with its profile and the names of its columns.</summary>
    public ParameterSet Parameters => new(Model, Profile, Options.Basket);

    /// <summary>The number of returns, or rows of returns, in the likelihood.</summary>
    public required int Observations { get; init; }

    /// <summary>The number of single returns in those rows.</summary>
    internal int Values { get; init; }

    /// <summary>The log-likelihood, as the model's own filter gives it.</summary>
    public required double LogLikelihood { get; init; }

    /// <summary>The number of values that were estimated, a sample mean included.</summary>
    public required int FreeParameters { get; init; }

    /// <summary>Whether the search ended where the likelihood no longer rises.</summary>
    public required bool Converged { get; init; }

    /// <summary>The estimates, with their standard errors.</summary>
    public required IReadOnlyList<Estimate> Estimates { get; init; }

    /// <summary>What a reader should know: parameters at a bound, or ones that the data does not determine.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>Akaike's information criterion.</summary>
    public double Aic => 2 * FreeParameters - 2 * LogLikelihood;

    /// <summary>Schwarz's information criterion.</summary>
    public double Bic => Math.Log(Observations) * FreeParameters - 2 * LogLikelihood;

    /// <summary>Whether the parameters were chosen to maximise <see cref="LogLikelihood"/>. Only then can fits be ranked by it.</summary>
    internal bool IsMaximum { get; init; }

    /// <summary>Between two estimates by name, where both have a standard error from the observed information.</summary>
    internal Func<string, string, double?> Covariance { get; init; } = (_, _) => null;

    /// <summary>Shaped like the parameters, with null for one that has no standard error.</summary>
    internal JsonNode StandardErrorsToJson() =>
        JsonNumbers.Replace(
            Model.Describe(),
            Estimates.ToDictionary(estimate => estimate.Name, estimate => estimate.StandardError)
        )!;
}

/// <summary>One estimated value.</summary>
/// <param name="Name">Its path in the parameters' JSON, such as <c>scale[1]</c>.</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Absent at a bound, and where the likelihood is flat.</param>
public sealed record Estimate(string Name, double Value, double? StandardError)
{
    /// <summary>The members and factors that its indices stand for, if they stand for any.</summary>
    public string? Columns { get; init; }
}
