namespace RegimeMonitor.Models;

/// <summary>A forecast of several returns together. Later updates of the filter do not change it.</summary>
public sealed class HorizonForecast
{
    /// <summary>The longest horizon, in returns.</summary>
    public const int MaxSteps = 250;

    private readonly Func<double, Tail, TailRisk> risk;

    internal HorizonForecast(double highProbability, Func<double, Tail, TailRisk> risk) =>
        (HighProbability, this.risk) = (highProbability, risk);

    /// <summary>The probability that at least one of the returns is in high volatility.</summary>
    public double HighProbability { get; }

    /// <summary>Computes the VaR and CTE of the sum of the returns.</summary>
    /// <param name="level">The tail probability.</param>
    /// <param name="tail">The side on which it lies.</param>
    public TailRisk ForecastTailRisk(double level = TailRisk.DefaultLevel, Tail tail = Tail.Lower) =>
        risk(TailRisk.Checked(level), tail);
}
