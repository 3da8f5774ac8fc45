namespace RegimeMonitor.Models.LatentFactor;

/// <summary>
/// The chance of leaving a regime, and its derivatives in the a, b and r of <see cref="FactorTransition"/>.
/// </summary>
internal readonly record struct SwitchSlopes(double Probability, double InA, double InB, double InR);
