namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>The probabilities at which a spell of high volatility begins and ends, unless settings differ.</summary>
internal static class HighVolatility
{
    public const double UsualEntry = 0.8;

    /// <summary>It is well below the entry, so that a probability that hovers makes one spell and not many.</summary>
    public const double UsualExit = 0.2;
}
