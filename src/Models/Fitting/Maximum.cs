namespace RegimeMonitor.Models.Fitting;

/// <summary>Where a search ended.</summary>
/// <param name="Point">The highest point that it found, with one value for each <see cref="Coordinate"/>.</param>
/// <param name="LogLikelihood">The log-likelihood at that point.</param>
/// <param name="Converged">Whether the likelihood no longer rises there.</param>
internal sealed record Maximum(double[] Point, double LogLikelihood, bool Converged)
{
    /// <summary>Where its other climbs ended. One that was given up early is short of its top.</summary>
    public IReadOnlyList<Maximum> Others { get; init; } = [];
}
