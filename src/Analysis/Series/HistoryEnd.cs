using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>Where a file leaves one symbol, so that its feed can carry on from there.</summary>
/// <param name="Closed">The close of the file's last whole bar. In a basket it names its member.</param>
/// <param name="Return">That bar's return.</param>
/// <param name="Unfinished">The file's last tick, if that is in a bar whose end is still to come.</param>
internal sealed record HistoryEnd(Tick Closed, double Return, Tick? Unfinished)
{
    public static HistoryEnd Read(BinaryReader reader, string symbol) =>
        new(reader.ReadTick(symbol), reader.ReadDouble(), reader.ReadOptionalTick(symbol));

    public void Write(BinaryWriter writer)
    {
        writer.WriteTick(Closed);
        writer.Write(Return);
        writer.WriteOptionalTick(Unfinished);
    }
}
