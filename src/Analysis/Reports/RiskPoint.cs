using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>A return, with the VaR and CTE that were forecast for it, if any were.</summary>
internal readonly record struct RiskPoint(double Return, TailRisk? Forecast)
{
    public double? ValueAtRisk => Forecast?.ValueAtRisk;

    public double? Cte => Forecast?.ConditionalTailExpectation;

    /// <summary>The return if it fell below the VaR, and otherwise null.</summary>
    public double? VarBreach => Return < ValueAtRisk ? Return : null;

    /// <summary>The return if it fell below the CTE, and otherwise null.</summary>
    public double? CteBreach => Return < Cte ? Return : null;
}
