namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>
/// A state's place among those of its symbol. The sequence counts from 1 within an epoch, and a reset begins a new,
/// higher epoch.
/// </summary>
internal readonly record struct StateId(long Epoch, long Sequence)
{
    public bool IsAfter(StateId other) => Epoch != other.Epoch ? Epoch > other.Epoch : Sequence > other.Sequence;

    public static StateId Read(BinaryReader reader) => new(Epoch: reader.ReadInt64(), Sequence: reader.ReadInt64());

    public static StateId? ReadOptional(BinaryReader reader) => reader.ReadBoolean() ? Read(reader) : null;

    public static void WriteOptional(BinaryWriter writer, StateId? id)
    {
        writer.Write(id is not null);
        id?.Write(writer);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Epoch);
        writer.Write(Sequence);
    }
}
