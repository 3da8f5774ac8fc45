using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>The stored form of one return with all that was observed beside it.</summary>
internal static class ObservationFormat
{
    [Flags]
    private enum Traits : byte
    {
        None = 0,
        HasRange = 1,
        HasColumns = 2,
    }

    public static void WriteObservation(this BinaryWriter writer, in Observation observation)
    {
        var traits = Traits.None;
        traits |= observation.Range is null ? Traits.None : Traits.HasRange;
        traits |= observation.Members is [] ? Traits.None : Traits.HasColumns;

        writer.Write((byte)traits);
        writer.WriteTime(observation.Time);
        writer.Write(observation.Return);
        if (observation.Range is { } range)
        {
            writer.Write(range);
        }

        if (traits.HasFlag(Traits.HasColumns))
        {
            writer.WriteArray(observation.Members);
            writer.WriteArray(observation.Factors);
        }
    }

    public static Observation ReadObservation(this BinaryReader reader)
    {
        var traits = (Traits)reader.ReadByte();
        var hasColumns = traits.HasFlag(Traits.HasColumns);
        return new Observation(reader.ReadTime(), reader.ReadDouble())
        {
            Range = traits.HasFlag(Traits.HasRange) ? reader.ReadDouble() : null,
            Members = hasColumns ? reader.ReadArray<double>() : [],
            Factors = hasColumns ? reader.ReadArray<double>() : [],
        };
    }
}
