using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Analysis.Reports;

/// <summary>One symbol's states, for a report.</summary>
/// <param name="States">The states, oldest first.</param>
/// <param name="Parameters">The parameters that gave their figures.</param>
/// <param name="UnitFactor">The states' returns are fractions times this.</param>
internal sealed record RegimeHistory(RegimeState[] States, FitDocument Parameters, double UnitFactor)
{
    /// <summary>Converts a return, a VaR or a CTE of these states to percent.</summary>
    public double InPercent(double figure) => 100 / UnitFactor * figure;
}
