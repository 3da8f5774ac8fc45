namespace RegimeMonitor.Analysis.Files;

/// <summary>Whether a file writes one and a half as 1.5 or as 1,5.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}
