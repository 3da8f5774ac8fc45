namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>The probabilities of high volatility that mean something to a user.</summary>
internal static class HighVolatility
{
    /// <summary>Where a spell of high volatility begins, unless settings differ.</summary>
    public const double UsualEntry = 0.8;

    /// <summary>
    /// Where a spell ends, unless settings differ. It is well below the entry, so that a probability that hovers makes
    /// one spell and not many.
    /// </summary>
    public const double UsualExit = 0.2;

    /// <summary>From here on a symbol is shown as volatile: high volatility is at least as likely as not.</summary>
    public const double ShownFrom = 0.5;
}
