namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>What one source has in every row of a table.</summary>
/// <param name="Values">Its prices or returns. A missing value is NaN.</param>
/// <param name="Bars">Its bars, if the values are closes and the table has their highs and lows.</param>
internal sealed record SeriesRows(List<double> Values, BarRows? Bars);
