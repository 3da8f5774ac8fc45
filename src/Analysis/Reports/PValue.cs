namespace RegimeMonitor.Analysis.Reports;

internal static class PValue
{
    /// <summary>A test's p-value as a table shows it.</summary>
    public static string Format(double? value) =>
        value switch
        {
            null => "none",
            < 0.0001 => "<0.0001",
            _ => $"{value:F4}",
        };
}
