namespace RegimeMonitor.Models;

/// <summary>What a whole series, later returns included, says of one return.</summary>
/// <param name="Probabilities">The probability that the return was in each regime.</param>
/// <param name="Residual">The return's standardised error, averaged over the regimes.</param>
public sealed record Hindsight(double[] Probabilities, double Residual);
