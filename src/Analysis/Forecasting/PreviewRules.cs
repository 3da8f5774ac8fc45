namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>When a symbol's open bar is published.</summary>
/// <param name="Every">The shortest time between two previews, unless the later is the first to cross a limit.</param>
/// <param name="EntryProbability">The probability of high volatility that is such a limit, beside the CTE.</param>
internal sealed record PreviewRules(TimeSpan Every, double EntryProbability);
