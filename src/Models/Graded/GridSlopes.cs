namespace RegimeMonitor.Models.Graded;

/// <summary>
/// The derivatives of the graded log-likelihood. They count the factor in nodes, so that the grid stays where it is
/// when a parameter moves.
/// </summary>
/// <param name="Level">The derivative in the log scale of all nodes together.</param>
/// <param name="Slope">The derivative in the log scale's step from node to node.</param>
/// <param name="Alpha">The derivative in α, as far as it moves the centres.</param>
/// <param name="Pull">The derivative in <see cref="FactorGrid.Pull"/>.</param>
/// <param name="LogStartWidth">The derivative in the log of the first factor's standard deviation.</param>
/// <param name="Nu">The derivative in the degrees of freedom.</param>
/// <param name="Skew">The derivative in the skew.</param>
/// <param name="RangeLevel">The derivative in the range's log size at all nodes together.</param>
/// <param name="RangeSlope">The derivative in that log size's step from node to node.</param>
/// <param name="LogRangeScale">The derivative in the log of the range's scale.</param>
internal readonly record struct GridSlopes(
    double Level,
    double Slope,
    double Alpha,
    double Pull,
    double LogStartWidth,
    double Nu,
    double Skew,
    double RangeLevel,
    double RangeSlope,
    double LogRangeScale
);
