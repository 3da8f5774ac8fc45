namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>Which of a bar's prices a column holds.</summary>
internal enum BarField
{
    Open,
    High,
    Low,
    Close,
    AdjustedOpen,
    AdjustedHigh,
    AdjustedLow,
    AdjustedClose,
}
