namespace RegimeMonitor.Analysis.Series;

/// <summary>The standard deviation of a symbol's recent bars, as a moving average that needs no model.</summary>
internal readonly record struct RecentVolatility(double Variance, int Count)
{
    // This is RiskMetrics' weight of the latest return, which remembers about a month of days.
    private const double Weight = 0.06;

    // No return counts for more than five standard deviations, or one wrong close would hide the next wrong price.
    private const double LargestSquare = 25;

    // Until there are this many returns, the symbol is taken to move like an ordinary share.
    private const int FewestReturns = 5;
    private const double UsualDailyVolatility = 0.02;

    // Beyond this, the count makes no difference.
    private const int MostCounted = 100;

    public static RecentVolatility Of(IEnumerable<double> returns) =>
        returns.Aggregate(default(RecentVolatility), (volatility, value) => volatility.After(value));

    public static RecentVolatility Read(BinaryReader reader) => new(reader.ReadDouble(), reader.Read7BitEncodedInt());

    public double For(Bar bar) =>
        Count < FewestReturns ? UsualDailyVolatility * Math.Sqrt(bar.Length.TotalDays) : Math.Sqrt(Variance);

    /// <summary>A zero is passed over, or after a quiet spell every step of a coarse price would be a jump.</summary>
    public RecentVolatility After(double value)
    {
        var square = value * value;
        if (!double.IsNormal(square))
        {
            return this;
        }

        if (Count >= FewestReturns)
        {
            square = Math.Min(square, LargestSquare * Variance);
        }

        var weight = Math.Max(Weight, 1.0 / (Count + 1));
        return new RecentVolatility(Variance + weight * (square - Variance), Math.Min(Count + 1, MostCounted));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Variance);
        writer.Write7BitEncodedInt(Count);
    }
}
