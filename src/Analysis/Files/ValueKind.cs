namespace RegimeMonitor.Analysis.Files;

/// <summary>What the numbers of a file are.</summary>
internal enum ValueKind
{
    Prices,

    /// <summary>Log returns.</summary>
    Returns,
    SimpleReturns,
}
