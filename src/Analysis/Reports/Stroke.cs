namespace RegimeMonitor.Analysis.Reports;

/// <summary>How a <see cref="Plot"/> is drawn.</summary>
internal enum Stroke
{
    Line,
    Dashed,
    Dots,
}
