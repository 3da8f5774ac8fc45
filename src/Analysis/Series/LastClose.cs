using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>How a symbol's last whole bar closed. NaN stands for a price or a return that it did not have.</summary>
/// <param name="Time">The time of its last tick.</param>
/// <param name="Price">That tick's price, from which the next bar's return is measured.</param>
/// <param name="Return">Its own return.</param>
/// <param name="IsHistory">Whether that tick came from a file, and not from the feed.</param>
internal readonly record struct LastClose(DateTime Time, double Price, double Return, bool IsHistory)
{
    // Two closes before are taken for the same if they differ by less than this share of what the last two do.
    private const double Agreement = 0.1;

    public static LastClose None { get; } = new(default, double.NaN, double.NaN, IsHistory: false);

    public static LastClose Of(Tick tick, double? move) =>
        new(tick.Time, tick.Price ?? double.NaN, move ?? double.NaN, tick.History);

    public static LastClose Read(BinaryReader reader) =>
        new(reader.ReadTime(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadBoolean());

    /// <summary>
    /// Whether a file's close of the same bar should take this one's place. A feed's close gives way only if the two
    /// agree on the close before it, since a file's prices may be in another scale than the feed's.
    /// </summary>
    public bool IsCorrectedBy(LastClose file)
    {
        var difference = Tick.LogReturn(file.Price, Price);
        var differenceBefore = difference - (Return - file.Return);
        var isSameScale = Math.Abs(differenceBefore) < Agreement * Math.Abs(difference);
        return double.IsFinite(difference) && (IsHistory || isSameScale);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(Time);
        writer.Write(Price);
        writer.Write(Return);
        writer.Write(IsHistory);
    }
}
