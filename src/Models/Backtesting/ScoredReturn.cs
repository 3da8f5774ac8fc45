namespace RegimeMonitor.Models.Backtesting;

/// <summary>A return in percent, with what one model had forecast for it.</summary>
/// <param name="Time">When the return ended.</param>
/// <param name="Return">The return.</param>
/// <param name="Deviation">The return less the mean of the window. Its square stands in for the true variance.</param>
/// <param name="Volatility">The forecast standard deviation.</param>
/// <param name="LogDensity">
/// The log of the forecast density at the return. It is null where it could not be compared between models: if the
/// model's density is of more than this return, or takes the factors as given.
/// </param>
/// <param name="Risks">The forecast VaR and CTE at each level. The methods below take an index into these.</param>
internal sealed record ScoredReturn(
    DateTime Time,
    double Return,
    double Deviation,
    double Volatility,
    double? LogDensity,
    TailRisk[] Risks
)
{
    // FZ0 needs a CTE below zero, so it takes the CTE to be a loss of at least this share of the volatility.
    private const double SmallestCte = 1e-3;

    /// <summary>The QLIKE loss of the forecast variance h, which is ln h + deviation²/h.</summary>
    public double Qlike => Math.Log(Volatility * Volatility) + Math.Pow(Deviation / Volatility, 2);

    /// <summary>The squared error of the forecast variance.</summary>
    public double SquaredError => Math.Pow(Deviation * Deviation - Volatility * Volatility, 2);

    public bool BreachesVar(int index) => Return < Risks[index].ValueAtRisk;

    public bool BreachesCte(int index) => Return < Risks[index].ConditionalTailExpectation;

    /// <summary>Gives the return less its CTE, in forecast standard deviations.</summary>
    public double CteResidual(int index) => (Return - Risks[index].ConditionalTailExpectation) / Volatility;

    /// <summary>Gives Patton, Ziegel and Chen's joint loss of the VaR and the CTE.</summary>
    public double Fz0(int index, double level)
    {
        var valueAtRisk = Risks[index].ValueAtRisk;
        var cte = Math.Min(Risks[index].ConditionalTailExpectation, -SmallestCte * Volatility);
        var beyondVar = Math.Max(valueAtRisk - Return, 0);
        return -beyondVar / (level * cte) + valueAtRisk / cte + Math.Log(-cte) - 1;
    }
}
