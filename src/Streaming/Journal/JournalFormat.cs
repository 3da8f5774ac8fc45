using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>The journal's stored form: a version, a kind, and that kind's fields.</summary>
internal static class JournalFormat
{
    public const byte Version = 1;

    // No text starts with this byte, so a stray record is not taken for one of a newer version.
    private const byte Mark = 0xF7;

    private enum Kind : byte
    {
        Tick = 1,
        TicksLost = 2,
        FitProposed = 3,
        FitDeclined = 4,
        ParametersPushed = 5,
        Reset = 6,
        BarClosed = 7,
    }

    public static byte[] Encode(JournalEntry entry) =>
        Binary.Encode(writer =>
        {
            writer.Write([Mark, Version]);
            switch (entry)
            {
                case TickArrived(var tick, var source, var timestamp) arrived:
                    writer.Write((byte)Kind.Tick);
                    tick.Write(writer);
                    writer.Write(source.Topic);
                    writer.Write7BitEncodedInt(source.Partition);
                    writer.Write7BitEncodedInt64(source.Offset);
                    writer.Write7BitEncodedInt64(timestamp);
                    writer.Write7BitEncodedInt(arrived.Index);
                    break;
                case BarClosed(var end):
                    writer.Write((byte)Kind.BarClosed);
                    writer.WriteTime(end);
                    break;
                case TicksLost(var topic, var partition, var topicIsNew):
                    writer.Write((byte)Kind.TicksLost);
                    writer.Write(topic);
                    writer.Write7BitEncodedInt(partition);
                    writer.Write(topicIsNew);
                    break;
                case FitProposed(var fit, var through):
                    writer.Write((byte)Kind.FitProposed);
                    fit.Write(writer);
                    through.Write(writer);
                    break;
                case FitDeclined(var reason, var through):
                    writer.Write((byte)Kind.FitDeclined);
                    writer.Write(reason);
                    through.Write(writer);
                    break;
                case ParametersPushed(var fit, var pin):
                    writer.Write((byte)Kind.ParametersPushed);
                    fit.Write(writer);
                    writer.Write(pin);
                    break;
                case ResetRequested(var remove):
                    writer.Write([(byte)Kind.Reset, remove ? (byte)1 : (byte)0]);
                    break;
            }
        });

    /// <summary>The entry, or none if the record is damaged or is not a journal record.</summary>
    /// <exception cref="FatalException">A newer release wrote it, so skipping it would give wrong states.</exception>
    public static JournalEntry? TryDecode(string symbol, byte[]? value)
    {
        if (value is not [Mark, var version, ..])
        {
            return null;
        }

        if (version > Version)
        {
            throw new FatalException(
                $"The journal has a record in format {version}, and this release reads up to format {Version}. Upgrade Filter."
            );
        }

        try
        {
            return Binary.Decode(value, reader => Read(reader, symbol));
        }
        catch (Exception error) when (Binary.IsDamage(error))
        {
            return null;
        }
    }

    private static JournalEntry? Read(BinaryReader reader, string symbol)
    {
        reader.ReadUInt16();
        return (Kind)reader.ReadByte() switch
        {
            Kind.Tick => new TickArrived(
                Tick.Read(reader, symbol),
                new RecordSource(reader.ReadString(), reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt64()),
                reader.Read7BitEncodedInt64()
            )
            {
                Index = reader.Read7BitEncodedInt(),
            },
            Kind.BarClosed => new BarClosed(reader.ReadTime()),
            Kind.TicksLost => new TicksLost(reader.ReadString(), reader.Read7BitEncodedInt(), reader.ReadBoolean()),
            Kind.FitProposed => new FitProposed(FitDocument.Read(reader), StateId.Read(reader)),
            Kind.FitDeclined => new FitDeclined(reader.ReadString(), StateId.Read(reader)),
            Kind.ParametersPushed => new ParametersPushed(FitDocument.Read(reader), reader.ReadBoolean()),
            Kind.Reset => new ResetRequested(reader.ReadBoolean()),
            _ => null,
        };
    }
}
