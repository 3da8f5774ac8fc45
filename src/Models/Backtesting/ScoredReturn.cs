namespace RegimeMonitor.Models.Backtesting;

/// <summary>A return in percent, with what one model had forecast for it.</summary>
/// <param name="Time">When it ended.</param>
/// <param name="Return">The return.</param>
/// <param name="Deviation">The return less the mean of the window. Its square stands in for the variance.</param>
/// <param name="Volatility">The forecast standard deviation.</param>
/// <param name="LogDensity">Absent where the model's density is of more than this return, or is given the factors.</param>
/// <param name="Risks">At each level.</param>
internal sealed record ScoredReturn(
    DateTime Time,
    double Return,
    double Deviation,
    double Volatility,
    double? LogDensity,
    TailRisk[] Risks
)
{
    public double Qlike => Math.Log(Volatility * Volatility) + Math.Pow(Deviation / Volatility, 2);

    public double SquaredError => Math.Pow(Deviation * Deviation - Volatility * Volatility, 2);

    public bool BreachesVar(int index) => Return < Risks[index].ValueAtRisk;

    public bool BreachesCte(int index) => Return < Risks[index].ConditionalTailExpectation;

    /// <summary>The joint loss of VaR and CTE, of Patton, Ziegel and Chen. It needs a CTE below zero, so one that is not counts as tiny.</summary>
    public double Fz0(int index, double level)
    {
        var (valueAtRisk, cte) = (
            Risks[index].ValueAtRisk,
            Math.Min(Risks[index].ConditionalTailExpectation, -1e-3 * Volatility)
        );
        return -Math.Max(valueAtRisk - Return, 0) / (level * cte) + valueAtRisk / cte + Math.Log(-cte) - 1;
    }
}
