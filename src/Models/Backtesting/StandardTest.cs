namespace RegimeMonitor.Models.Backtesting;

/// <summary>A test whose statistic is standard normal, or nearly so, under its null hypothesis.</summary>
internal sealed record StandardTest(double Statistic, double PValue);
