namespace RegimeMonitor.Models;

/// <summary>What one index of a parameter counts. In <c>beta[1][0]</c> the second index counts the factors.</summary>
internal enum Axis
{
    /// <summary>Something that has no symbol, such as the regimes or the lags.</summary>
    Other,

    /// <summary>The basket's members.</summary>
    Member,

    /// <summary>The basket's factors.</summary>
    Factor,
}
