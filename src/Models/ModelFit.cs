namespace RegimeMonitor.Models;

/// <summary>The result of maximum likelihood.</summary>
public sealed record ModelFit
{
    /// <summary>The fitted model.</summary>
    public required IRegimeModel Model { get; init; }

    /// <summary>The time-of-day profile that was fitted with it, if any.</summary>
    public Intraday.IntradayProfile? Profile { get; init; }

    /// <summary>The number of returns.</summary>
    public required int Observations { get; init; }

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
}

/// <summary>One estimated value.</summary>
/// <param name="Name">Its member in the parameters' JSON.</param>
/// <param name="Regime">Its index there, where the member is an array.</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Absent at a bound, and where the likelihood is flat.</param>
public sealed record Estimate(string Name, int? Regime, double Value, double? StandardError);
