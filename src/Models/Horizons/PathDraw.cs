namespace RegimeMonitor.Models.Horizons;

/// <summary>Simulates one path.</summary>
/// <param name="shocks">The source of the path's random numbers.</param>
/// <param name="returns">Receives one return for each step.</param>
/// <returns>Whether any of the returns was in high volatility.</returns>
internal delegate bool PathDraw(Shocks shocks, Span<double> returns);
