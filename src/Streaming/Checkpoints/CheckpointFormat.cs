using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>
/// The values of a checkpoint's records. Each begins with the version of the format, which also covers the bytes that
/// the stages store inside them.
/// </summary>
internal static class CheckpointFormat
{
    public const byte Version = 2;

    /// <summary>The value of a claim, which holds nothing else.</summary>
    public static byte[] Claim => [Version];

    public static byte VersionOf(byte[] value) => value[0];

    /// <param name="inputOffset">The next offset of the input when the state was saved.</param>
    /// <param name="state">The symbol's state, or null if the symbol was removed.</param>
    public static byte[] EncodeSymbol(long inputOffset, byte[]? state) =>
        Binary.Encode(writer => WriteSymbol(writer, inputOffset, state));

    /// <summary>The symbol's state, or null if the symbol was removed.</summary>
    public static byte[]? DecodeSymbol(byte[] value) => Binary.Decode(value, ReadSymbol);

    public static byte[] EncodeMarker(Marker marker) => Binary.Encode(writer => WriteMarker(writer, marker));

    /// <summary>Joins a marker with the states that it closes, which are given by name.</summary>
    public static Checkpoint DecodeCheckpoint(byte[] marker, Dictionary<string, byte[]> states) =>
        Binary.Decode(marker, reader => ReadCheckpoint(reader, states));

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
        // This part is the same in every version, and CheckpointLog has refused a newer one.
        reader.ReadByte();

        // A restore goes by the marker's input offset, and not by the symbol's.
        reader.ReadInt64();
        var hasState = reader.ReadBoolean();
        return hasState ? reader.ReadArray<byte>() : null;
    }

    private static void WriteMarker(BinaryWriter writer, Marker marker)
    {
        writer.Write(Version);
        writer.Write(marker.InputOffset);
        WriteOffsets(writer, marker.SideOffsets);
        WriteOffsets(writer, marker.OutputOffsets);
        writer.Write(marker.RecordCount);
        writer.Write(marker.PartitionCount);
        writer.Write(marker.LastInput is not null);
        if (marker.LastInput is not null)
        {
            writer.Write(marker.LastInput.Timestamp);
            writer.Write(marker.LastInput.Digest);
        }
    }

    private static Checkpoint ReadCheckpoint(BinaryReader reader, Dictionary<string, byte[]> states)
    {
        var version = reader.ReadByte();
        var marker = new Marker
        {
            InputOffset = reader.ReadInt64(),
            SideOffsets = version == 1 ? ReadSingleSideOffset(reader) : ReadOffsets(reader),
            OutputOffsets = ReadOffsets(reader),
            RecordCount = reader.ReadInt32(),
            PartitionCount = reader.ReadInt32(),
        };

        // Format 1 has the settings and the shared state inside the marker.
        if (version == 1)
        {
            var snapshot = new Snapshot(Settings: reader.ReadString(), Shared: reader.ReadArray<byte>(), states);
            return new Checkpoint(marker, snapshot with { Format = version });
        }

        var lastInput = reader.ReadBoolean() ? new Bookmark(reader.ReadInt64(), Digest: reader.ReadInt64()) : null;
        return new Checkpoint(marker with { LastInput = lastInput }, SnapshotOf(states) with { Format = version });
    }

    /// <summary>Settings that are missing are left empty, since the marker's count then refuses the restore.</summary>
    private static Snapshot SnapshotOf(Dictionary<string, byte[]> states)
    {
        var symbols = new Dictionary<string, byte[]>(states);
        symbols.Remove(CommonState.SettingsName, out var settings);
        symbols.Remove(CommonState.SharedName, out var shared);
        return new Snapshot(settings is null ? "" : CommonState.DecodeSettings(settings), shared ?? [], symbols);
    }

    /// <summary>In format 1, the only side input is the topic of parameters.</summary>
    private static Dictionary<Topic, long> ReadSingleSideOffset(BinaryReader reader) =>
        new() { [Topic.Parameters] = reader.ReadInt64() };

    private static void WriteOffsets(BinaryWriter writer, IReadOnlyDictionary<Topic, long> offsets)
    {
        writer.Write7BitEncodedInt(offsets.Count);
        foreach (var (topic, offset) in offsets)
        {
            writer.Write(topic.ToString());
            writer.Write(offset);
        }
    }

    private static Dictionary<Topic, long> ReadOffsets(BinaryReader reader)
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
}
