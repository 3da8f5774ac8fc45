namespace RegimeMonitor.Analysis.Files;

/// <summary>Whether a file writes a return of one percent as 0.01 or as 1.</summary>
internal enum InputUnit
{
    Fraction,
    Percent,
}
