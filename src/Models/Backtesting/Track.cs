namespace RegimeMonitor.Models.Backtesting;

/// <summary>What one model did in a backtest.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Returns">The returns that it forecast, oldest first.</param>
/// <param name="Fits">How many times it was fitted.</param>
/// <param name="RefusedFits">How many fits were refused.</param>
internal sealed record Track(string Name, ScoredReturn[] Returns, int Fits, int RefusedFits);
