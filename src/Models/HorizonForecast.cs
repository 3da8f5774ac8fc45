namespace RegimeMonitor.Models;

/// <summary>A forecast of several returns together. Later updates of the filter do not change it.</summary>
public sealed class HorizonForecast
{
    /// <summary>The longest horizon, in returns.</summary>
    public const int MaxSteps = 250;

    private readonly Func<double, Tail, TailRisk> risk;

    internal HorizonForecast(double highProbability, Func<double, Tail, TailRisk> risk)
    {
        HighProbability = highProbability;
        this.risk = risk;
    }

    /// <summary>The probability that at least one of the returns is in high volatility.</summary>
    public double HighProbability { get; }

    /// <summary>Computes the value at risk and the conditional tail expectation of the sum of the returns.</summary>
    /// <param name="level">
    /// The tail's probability, from <see cref="TailRisk.MinLevel"/> to <see cref="TailRisk.MaxLevel"/>.
    /// </param>
    /// <param name="tail">Which tail to measure.</param>
    /// <exception cref="ArgumentOutOfRangeException">The level is out of range.</exception>
    public TailRisk ForecastTailRisk(double level = TailRisk.DefaultLevel, Tail tail = Tail.Lower) =>
        risk(TailRisk.CheckedLevel(level), tail);
}
