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

    private double MoveTo(double? extreme) =>
        extreme is null || Tick.Price is null ? Move : Move + Tick.LogReturn(Tick.Price.Value, extreme.Value);
}
