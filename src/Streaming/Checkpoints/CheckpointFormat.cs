using System.Globalization;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>Closes a checkpoint: the symbols' records before it in the log belong to it, and those after it do not.</summary>
internal sealed record Marker
{
    /// <summary>The next offset of the input.</summary>
    public required long InputOffset { get; init; }

    /// <summary>The next offset of the side input.</summary>
    public required long SideOffset { get; init; }

    /// <summary>For each derived topic, where the records that later input gave can begin.</summary>
    public required IReadOnlyDictionary<Topic, long> OutputOffsets { get; init; }

    public required int SymbolCount { get; init; }

    public required int PartitionCount { get; init; }

    public required string Settings { get; init; }

    public required byte[] Shared { get; init; }
}

/// <summary>
/// A record's key. An owner writes only under its own generation, so a former one cannot touch a newer checkpoint. A
/// symbol alternates between two slots, so compaction keeps the record that the last marker counts.
/// </summary>
internal readonly record struct CheckpointKey(long Generation, int Slot, string? Symbol)
{
    /// <summary>Written on taking a partition over. Its offset is the new owner's generation.</summary>
    public const string Claim = "claim";

    public static CheckpointKey MarkerOf(long generation) => new(generation, 0, null);

    public static CheckpointKey? TryParse(string? key) =>
        key?.Split('/', 3) is [var first, .. var rest]
        && long.TryParse(first, CultureInfo.InvariantCulture, out var generation)
            ? rest switch
            {
                ["marker"] => MarkerOf(generation),
                ["0" or "1", var symbol] => new CheckpointKey(generation, rest[0][0] - '0', symbol),
                _ => null,
            }
            : null;

    public override string ToString() =>
        Symbol is null
            ? string.Create(CultureInfo.InvariantCulture, $"{Generation}/marker")
            : string.Create(CultureInfo.InvariantCulture, $"{Generation}/{Slot}/{Symbol}");
}

/// <summary>The values of checkpoint records. Each starts with the version, which also covers the stages' own bytes.</summary>
internal static class CheckpointFormat
{
    public const byte Version = 1;

    public static byte[] Claim => [Version];

    /// <summary>No state means that the symbol was removed.</summary>
    public static byte[] EncodeSymbol(long inputOffset, byte[]? state) =>
        Binary.Encode(writer =>
        {
            writer.Write(Version);
            writer.Write(inputOffset);
            if (writer.WritePresence(state))
            {
                writer.WriteArray(state);
            }
        });

    public static (long InputOffset, byte[]? State) DecodeSymbol(byte[] value) => Binary.Decode(value, reader =>
        {
            reader.ReadByte();
            return (reader.ReadInt64(), reader.ReadBoolean() ? reader.ReadArray<byte>() : null);
        });

    public static byte[] EncodeMarker(Marker marker) =>
        Binary.Encode(writer =>
        {
            writer.Write(Version);
            writer.Write(marker.InputOffset);
            writer.Write(marker.SideOffset);
            writer.Write7BitEncodedInt(marker.OutputOffsets.Count);
            foreach (var (topic, offset) in marker.OutputOffsets)
            {
                writer.Write(topic.ToString());
                writer.Write(offset);
            }

            writer.Write(marker.SymbolCount);
            writer.Write(marker.PartitionCount);
            writer.Write(marker.Settings);
            writer.WriteArray(marker.Shared);
        });

    public static Marker DecodeMarker(byte[] value) => Binary.Decode(value, reader =>
        {
            reader.ReadByte();
            return new Marker
            {
                InputOffset = reader.ReadInt64(),
                SideOffset = reader.ReadInt64(),
                OutputOffsets = Enumerable
                    .Range(0, reader.ReadCount())
                    .ToDictionary(_ => Enum.Parse<Topic>(reader.ReadString()), _ => reader.ReadInt64()),
                SymbolCount = reader.ReadInt32(),
                PartitionCount = reader.ReadInt32(),
                Settings = reader.ReadString(),
                Shared = reader.ReadArray<byte>(),
            };
        });
}
