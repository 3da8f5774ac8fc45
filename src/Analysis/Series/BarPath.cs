namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// The way that the price has taken through the open bar, as log returns from the close before. A price that jumps is
/// believed only once the next one has borne it out. None of this changes the bar's return.
/// </summary>
internal sealed class BarPath
{
    // A jump was a bad print if the next price takes back this share of it.
    private const double TakenBack = 0.75;

    private PathPoint? believed;
    private PathPoint? waiting;
    private bool hasSeveralTicks;

    private double highest = double.NegativeInfinity;
    private double lowest = double.PositiveInfinity;

    // The largest range that came with a return. It says how wide that stretch was, but not where it lay.
    private double widestStretch;

    // A part of the path was not seen as it was, so any range would be wrong.
    private bool isBroken;

    /// <summary>Whether the last price has yet to be borne out.</summary>
    public bool IsWaiting => waiting is not null;

    private double BelievedMove => believed?.Move ?? 0;

    public static BarPath Read(BinaryReader reader, string symbol) =>
        new()
        {
            believed = PathPoint.ReadOptional(reader, symbol),
            waiting = PathPoint.ReadOptional(reader, symbol),
            hasSeveralTicks = reader.ReadBoolean(),
            highest = reader.ReadDouble(),
            lowest = reader.ReadDouble(),
            widestStretch = reader.ReadDouble(),
            isBroken = reader.ReadBoolean(),
        };

    /// <summary>The latest point to show. A price that has waited since the cutoff has waited enough.</summary>
    public PathPoint? Shown(DateTime cutoff) => waiting?.ArrivedAt <= cutoff ? waiting : believed;

    /// <param name="point">The next point.</param>
    /// <param name="largestStep">The largest step that is believed at once.</param>
    public PrintVerdict Add(PathPoint point, double largestStep)
    {
        hasSeveralTicks |= (believed ?? waiting) is not null;
        if (waiting is { } jumped && point.OnlyEchoes(jumped, largestStep))
        {
            return default;
        }

        var badPrint = SettleWaiting(point.Move);
        var jumps = Math.Abs(point.Move - BelievedMove) > largestStep;
        if (jumps)
        {
            waiting = point;
        }
        else
        {
            Believe(point);
        }

        return new PrintVerdict(badPrint, jumps);
    }

    /// <summary>The close before has been corrected, so every move from it is larger by this much.</summary>
    public void Shift(double move)
    {
        believed = believed?.ShiftedBy(move);
        waiting = waiting?.ShiftedBy(move);
        highest += move;
        lowest += move;
    }

    /// <summary>Goes on from this point, with no range for the bar.</summary>
    public void BreakAt(PathPoint? point)
    {
        believed = point;
        waiting = null;
        isBroken = true;
    }

    /// <summary>Gives the bar's true range, if it is known, and begins the next bar.</summary>
    /// <param name="move">The bar's return, if it has one.</param>
    public double? Close(double? move)
    {
        // A bar's last price is its close, whatever it is.
        if (waiting is { } last)
        {
            Believe(last);
        }

        // A daily row is stamped at midnight, but sums up the trading hours.
        if (!hasSeveralTicks && believed is { IsInHours: false } only)
        {
            Widen(only);
        }

        var range = move is null ? null : RangeWith(move.Value);
        Clear();
        return range;
    }

    public void Write(BinaryWriter writer)
    {
        PathPoint.WriteOptional(writer, believed);
        PathPoint.WriteOptional(writer, waiting);
        writer.Write(hasSeveralTicks);
        writer.Write(highest);
        writer.Write(lowest);
        writer.Write(widestStretch);
        writer.Write(isBroken);
    }

    private static Refusal Describe(Tick print)
    {
        var kind = print.Price is null ? "return" : "price";
        var value = print.Price ?? print.Return;
        var detail = FormattableString.Invariant(
            $"the {kind} {value} at {Times.Format(print.Time)} was a jump that the next tick took back"
        );
        return new Refusal(RejectionReasons.BadPrint, detail);
    }

    private Refusal? SettleWaiting(double nextMove)
    {
        if (waiting is not { } jumped)
        {
            return null;
        }

        waiting = null;
        var shareTakenBack = (jumped.Move - nextMove) / (jumped.Move - BelievedMove);
        if (shareTakenBack >= TakenBack)
        {
            return Describe(jumped.Tick);
        }

        Believe(jumped);
        return null;
    }

    private void Believe(PathPoint point)
    {
        believed = point;
        if (point.IsInHours)
        {
            Widen(point);
        }
    }

    private void Widen(PathPoint point)
    {
        highest = Math.Max(highest, point.Highest);
        lowest = Math.Min(lowest, point.Lowest);
        widestStretch = Math.Max(widestStretch, point.Tick.Range ?? 0);
    }

    private double? RangeWith(double close)
    {
        var hasExtremes = highest > lowest || widestStretch > 0;
        if (isBroken || !hasExtremes)
        {
            return null;
        }

        var top = Math.Max(highest, Math.Max(0, close));
        var bottom = Math.Min(lowest, Math.Min(0, close));
        return Math.Clamp(top - bottom, widestStretch, Tick.MaxReturn);
    }

    private void Clear()
    {
        believed = null;
        waiting = null;
        hasSeveralTicks = false;
        highest = double.NegativeInfinity;
        lowest = double.PositiveInfinity;
        widestStretch = 0;
        isBroken = false;
    }
}
