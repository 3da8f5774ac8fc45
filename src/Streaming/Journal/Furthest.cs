using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>The furthest tick that has come from an input partition.</summary>
/// <param name="Offset">The offset of its record.</param>
/// <param name="Index">Its place among the ticks of that record.</param>
/// <param name="Entry">Its entry, or null if it was stored in checkpoint format 1, which kept only its place.</param>
internal readonly record struct Furthest(long Offset, int Index, TickArrived? Entry)
{
    public static Furthest At(TickArrived arrived) => new(arrived.Source.Offset, arrived.Index, arrived);

    public static Furthest Read(BinaryReader reader, int format)
    {
        var place = new Furthest(reader.ReadInt64(), reader.ReadInt32(), Entry: null);
        var hasTick = format > 1 && reader.ReadBoolean();
        if (!hasTick)
        {
            return place;
        }

        var tick = JournalFormat.TryDecode(symbol: reader.ReadString(), reader.ReadArray<byte>()) as TickArrived;
        return At(tick ?? throw new InvalidDataException("A stored tick cannot be read."));
    }

    public bool IsAfter(Furthest other) => Offset != other.Offset ? Offset > other.Offset : Index > other.Index;

    public void Write(BinaryWriter writer)
    {
        writer.Write(Offset);
        writer.Write(Index);
        writer.Write(Entry is not null);
        if (Entry is not null)
        {
            writer.Write(Entry.Tick.Symbol);
            writer.WriteArray<byte>(Entry.Encode());
        }
    }
}
