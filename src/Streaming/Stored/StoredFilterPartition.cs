using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>
/// The part of a checkpoint of Filter that belongs to no one symbol. The format is kept apart from that stage because
/// Ingest's takeover and a migration read it too.
/// </summary>
internal sealed record StoredFilterPartition(long HighestEndedEpoch, Redeliveries Redeliveries)
{
    public static StoredFilterPartition Of(Snapshot snapshot) => Decode(snapshot.Shared, snapshot.Format);

    /// <summary>A partition that has no checkpoint yet has no bytes.</summary>
    public static StoredFilterPartition Decode(byte[] bytes, int format) =>
        bytes is []
            ? new StoredFilterPartition(HighestEndedEpoch: 0, new Redeliveries())
            : Binary.Decode(bytes, reader => Read(reader, format));

    public byte[] Encode() => Binary.Encode(Write);

    private static StoredFilterPartition Read(BinaryReader reader, int format) =>
        new(reader.ReadInt64(), Redeliveries.Read(reader, format));

    private void Write(BinaryWriter writer)
    {
        writer.Write(HighestEndedEpoch);
        Redeliveries.Write(writer);
    }
}
