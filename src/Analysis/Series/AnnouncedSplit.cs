using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A split that the feed will not mark.</summary>
/// <param name="At">Prices from this time on are those of the new shares.</param>
/// <param name="Ratio">The number of new shares for each old one.</param>
internal readonly record struct AnnouncedSplit(DateTime At, double Ratio)
{
    public static AnnouncedSplit Read(BinaryReader reader)
    {
        var split = new AnnouncedSplit(reader.ReadTime(), reader.ReadDouble());
        return double.IsNormal(split.Ratio) && split.Ratio > 0
            ? split
            : throw new InvalidDataException("A split's ratio is out of range.");
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(At);
        writer.Write(Ratio);
    }
}
