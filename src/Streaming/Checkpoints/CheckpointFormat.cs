using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>
/// The values of a checkpoint's records. Each begins with the version of the format, which also covers the bytes that
/// the stages store inside them.
/// </summary>
internal static class CheckpointFormat
{
    public const byte Version = 1;

    /// <summary>The value of a claim, which holds nothing else.</summary>
    public static byte[] Claim => [Version];

    /// <param name="inputOffset">The next offset of the input when the state was saved.</param>
    /// <param name="state">The symbol's state, or null if the symbol was removed.</param>
    public static byte[] EncodeSymbol(long inputOffset, byte[]? state) =>
        Binary.Encode(writer => WriteSymbol(writer, inputOffset, state));

    /// <summary>The symbol's state, or null if the symbol was removed.</summary>
    public static byte[]? DecodeSymbol(byte[] value) => Binary.Decode(value, ReadSymbol);

    public static byte[] EncodeMarker(Marker marker) => Binary.Encode(writer => WriteMarker(writer, marker));

    public static Marker DecodeMarker(byte[] value) => Binary.Decode(value, ReadMarker);

    private static void WriteSymbol(BinaryWriter writer, long inputOffset, byte[]? state)
    {
        writer.Write(Version);
        writer.Write(inputOffset);
        writer.Write(state is not null);
        if (state is not null)
        {
            writer.WriteArray(state);
        }
    }

    private static byte[]? ReadSymbol(BinaryReader reader)
    {
        SkipVersion(reader);

        // A restore goes by the marker's input offset, and not by the symbol's.
        reader.ReadInt64();
        var hasState = reader.ReadBoolean();
        return hasState ? reader.ReadArray<byte>() : null;
    }

    private static void WriteMarker(BinaryWriter writer, Marker marker)
    {
        writer.Write(Version);
        writer.Write(marker.InputOffset);
        writer.Write(marker.SideOffset);
        WriteOutputOffsets(writer, marker.OutputOffsets);
        writer.Write(marker.SymbolCount);
        writer.Write(marker.PartitionCount);
        writer.Write(marker.Settings);
        writer.WriteArray(marker.Shared);
    }

    private static Marker ReadMarker(BinaryReader reader)
    {
        SkipVersion(reader);
        return new Marker
        {
            InputOffset = reader.ReadInt64(),
            SideOffset = reader.ReadInt64(),
            OutputOffsets = ReadOutputOffsets(reader),
            SymbolCount = reader.ReadInt32(),
            PartitionCount = reader.ReadInt32(),
            Settings = reader.ReadString(),
            Shared = reader.ReadArray<byte>(),
        };
    }

    private static void WriteOutputOffsets(BinaryWriter writer, IReadOnlyDictionary<Topic, long> offsets)
    {
        writer.Write7BitEncodedInt(offsets.Count);
        foreach (var (topic, offset) in offsets)
        {
            writer.Write(topic.ToString());
            writer.Write(offset);
        }
    }

    private static Dictionary<Topic, long> ReadOutputOffsets(BinaryReader reader)
    {
        var offsets = new Dictionary<Topic, long>();
        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            var topic = Enum.Parse<Topic>(reader.ReadString());
            offsets.Add(topic, reader.ReadInt64());
        }

        return offsets;
    }

    /// <summary>There is one version so far, and <see cref="CheckpointLog"/> refuses any newer one.</summary>
    private static void SkipVersion(BinaryReader reader) => reader.ReadByte();
}
