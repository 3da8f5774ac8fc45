using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>A partition of one of the topics that Ingest reads.</summary>
internal readonly record struct InputPartition(string Topic, int Partition)
{
    public static InputPartition Of(RecordSource source) => new(source.Topic, source.Partition);

    public static InputPartition Read(BinaryReader reader) =>
        new(Topic: reader.ReadString(), Partition: reader.ReadInt32());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Topic);
        writer.Write(Partition);
    }
}
