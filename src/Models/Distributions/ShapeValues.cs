namespace RegimeMonitor.Models.Distributions;

/// <summary>What the distribution of an error e gives at one limit.</summary>
/// <param name="Density">The density at the limit.</param>
/// <param name="Cdf">P(e &lt; limit).</param>
/// <param name="PartialMean">E[e; e &lt; limit], which is the mean below the limit times the chance of that.</param>
internal readonly record struct ShapeValues(double Density, double Cdf, double PartialMean);
