namespace RegimeMonitor.Analysis.Backtests;

/// <summary>A fit that a backtest did not adopt, so that the parameters before it stayed in force.</summary>
/// <param name="Family">The model that was fitted.</param>
/// <param name="Through">The time of the last return in the fit's window.</param>
/// <param name="Reason">Why the fit was refused.</param>
internal sealed record RefusedFit(string Family, DateTime Through, string Reason);
