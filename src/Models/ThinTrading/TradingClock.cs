namespace RegimeMonitor.Models.ThinTrading;

/// <summary>
/// Tells a bar in which nothing traded from a quiet one. Where zeros are rare, a zero is a return like any other. Where
/// they are common, it is a price that was carried forward, and the next move spans all the bars since the last one.
/// </summary>
internal sealed class TradingClock
{
    // The share of zeros is a moving mean in which the latest return has this weight.
    private const double LatestWeight = 0.05;

    // A zero is idle once that share has passed this, which takes six in a row or a steady one in four. Fewer zeros
    // come from coarse prices as well, and do the forecasts no harm.
    private const double ThinShare = 0.25;

    // A market that is closed or a feed that is stuck must not widen the forecast without limit.
    private const int LongestSpan = 25;

    private double zeroShare;

    /// <summary>How many bars the next move will span.</summary>
    public int Span { get; private set; } = 1;

    /// <summary>How many times larger that move is than the move of one bar.</summary>
    public double Growth => Math.Sqrt(Span);

    /// <summary>Gives the observation as the move of one bar, or null if the bar was idle.</summary>
    public Observation? Take(in Observation observation)
    {
        var isZero = observation.Return == 0;
        zeroShare += LatestWeight * ((isZero ? 1 : 0) - zeroShare);
        if (isZero && zeroShare > ThinShare)
        {
            Span = Math.Min(LongestSpan, Span + 1);
            return null;
        }

        if (Span == 1)
        {
            return observation;
        }

        // The range is of the last bar alone, and the return is of them all, so the two do not belong together.
        var ofOneBar = observation with { Return = observation.Return / Growth, Range = null };
        Span = 1;
        return ofOneBar;
    }

    public double[] Save() => [zeroShare, Span];

    public void Load(ref SavedNumbers saved)
    {
        zeroShare = saved.Next();
        Span = (int)saved.Next();
    }

    public void Reset()
    {
        zeroShare = 0;
        Span = 1;
    }
}
