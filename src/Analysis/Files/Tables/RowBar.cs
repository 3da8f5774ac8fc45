namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>One row's prices as the file has them, all on one scale. A price that is absent is NaN.</summary>
internal readonly record struct RowBar(double Open, double High, double Low, double Close)
{
    public double Width => High - Low;

    /// <summary>How far a price is above the high or below the low. It is zero between them.</summary>
    public double DistanceTo(double price) => Math.Max(0, Math.Max(price - High, Low - price));
}
