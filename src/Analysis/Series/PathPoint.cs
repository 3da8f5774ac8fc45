using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A tick's place in its bar.</summary>
/// <param name="Tick">The tick, which has a price or a return.</param>
/// <param name="Move">The bar's log return after it.</param>
/// <param name="IsInHours">Whether the market was open, so that it counts in the range.</param>
/// <param name="ArrivedAt">When it reached the monitor.</param>
internal readonly record struct PathPoint(Tick Tick, double Move, bool IsInHours, DateTime ArrivedAt)
{
    public double Highest => MoveTo(Tick.High);

    public double Lowest => MoveTo(Tick.Low);

    public static PathPoint? ReadOptional(BinaryReader reader, string symbol) =>
        reader.ReadOptionalTick(symbol) is { } tick
            ? new PathPoint(tick, reader.ReadDouble(), reader.ReadBoolean(), reader.ReadTime())
            : null;

    public static void WriteOptional(BinaryWriter writer, PathPoint? optional)
    {
        writer.WriteOptionalTick(optional?.Tick);
        if (optional is { } point)
        {
            writer.Write(point.Move);
            writer.Write(point.IsInHours);
            writer.WriteTime(point.ArrivedAt);
        }
    }

    public PathPoint ShiftedBy(double move) => this with { Move = Move + move };

    /// <summary>
    /// Whether this is only a small step of the other side of a quote whose one side has jumped. Its mid then rests on
    /// the side that is in doubt, and says nothing about it.
    /// </summary>
    public bool OnlyEchoes(PathPoint jumped, double largestStep)
    {
        var isAskAfterBid = jumped.Tick is { Bid: not null, Ask: null } && Tick is { Bid: null, Ask: not null };
        var isBidAfterAsk = jumped.Tick is { Bid: null, Ask: not null } && Tick is { Bid: not null, Ask: null };
        return (isAskAfterBid || isBidAfterAsk) && Math.Abs(Move - jumped.Move) <= largestStep;
    }

    private double MoveTo(double? extreme) =>
        extreme is null || Tick.Price is null ? Move : Move + Tick.LogReturn(Tick.Price.Value, extreme.Value);
}
