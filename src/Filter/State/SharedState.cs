using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Filter.Journal;

namespace RegimeMonitor.Filter.State;

/// <summary>The part of a partition's checkpoint that belongs to no one symbol.</summary>
internal sealed record SharedState(long HighestEndedEpoch, Redeliveries Redeliveries)
{
    /// <summary>A partition that has no checkpoint yet has no bytes.</summary>
    public static SharedState Decode(byte[] bytes) =>
        bytes is [] ? new SharedState(HighestEndedEpoch: 0, new Redeliveries()) : Binary.Decode(bytes, Read);

    public byte[] Encode() => Binary.Encode(Write);

    private static SharedState Read(BinaryReader reader) => new(reader.ReadInt64(), Redeliveries.Read(reader));

    private void Write(BinaryWriter writer)
    {
        writer.Write(HighestEndedEpoch);
        Redeliveries.Write(writer);
    }
}
