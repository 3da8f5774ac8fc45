using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>The journal's stored form: a mark, a version, a kind, and that kind's fields.</summary>
internal static class JournalFormat
{
    public const byte Version = 2;

    private const byte FirstVersion = 1;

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
        SplitAnnounced = 8,
        BackfillPart = 9,
        BackfillContinued = 10,
        RequestAnswered = 11,
    }

    public static byte[] Encode(JournalEntry entry) => Binary.Encode(writer => Write(writer, entry));

    /// <summary>The entry, or null if the record is damaged or is not a journal record.</summary>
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
                $"The journal has a record in format {version}, and this release reads up to format {Version}. "
                    + "Upgrade Filter."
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

    /// <summary>A record has the oldest version that can hold it, so that an older Filter can read most.</summary>
    private static byte VersionNeededBy(JournalEntry entry) =>
        entry switch
        {
            TickArrived { Tick.Extras: not OptionalMembers.None } => Version,
            SplitAnnounced or BackfillPart or BackfillContinued or RequestAnswered => Version,
            _ => FirstVersion,
        };

    private static void Write(BinaryWriter writer, JournalEntry entry)
    {
        writer.Write([Mark, VersionNeededBy(entry)]);
        switch (entry)
        {
            case TickArrived arrived:
                writer.Write((byte)Kind.Tick);
                WriteTick(writer, arrived);
                break;
            case BarClosed closed:
                writer.Write((byte)Kind.BarClosed);
                writer.WriteTime(closed.End);
                break;
            case TicksLost loss:
                writer.Write((byte)Kind.TicksLost);
                writer.Write(loss.Topic);
                writer.Write7BitEncodedInt(loss.Partition);
                writer.Write(loss.TopicIsNew);
                break;
            case FitProposed proposal:
                writer.Write((byte)Kind.FitProposed);
                proposal.Fit.Write(writer);
                proposal.Through.Write(writer);
                break;
            case FitDeclined declined:
                writer.Write((byte)Kind.FitDeclined);
                writer.Write(declined.Reason);
                declined.Through.Write(writer);
                break;
            case ParametersPushed push:
                writer.Write((byte)Kind.ParametersPushed);
                push.Fit.Write(writer);
                writer.Write(push.Pin);
                break;
            case ResetRequested reset:
                writer.Write((byte)Kind.Reset);
                writer.Write(reset.Remove);
                break;
            case SplitAnnounced announced:
                writer.Write((byte)Kind.SplitAnnounced);
                RequestFormat.Write(writer, announced);
                break;
            case BackfillPart part:
                writer.Write((byte)Kind.BackfillPart);
                RequestFormat.Write(writer, part);
                break;
            case BackfillContinued:
                writer.Write((byte)Kind.BackfillContinued);
                break;
            case RequestAnswered answer:
                writer.Write((byte)Kind.RequestAnswered);
                RequestFormat.Write(writer, answer);
                break;
        }
    }

    private static JournalEntry? Read(BinaryReader reader, string symbol)
    {
        // The mark and the version have been checked.
        reader.ReadUInt16();
        return (Kind)reader.ReadByte() switch
        {
            Kind.Tick => ReadTick(reader, symbol),
            Kind.BarClosed => new BarClosed(reader.ReadTime()),
            Kind.TicksLost => new TicksLost(reader.ReadString(), reader.Read7BitEncodedInt(), reader.ReadBoolean()),
            Kind.FitProposed => new FitProposed(FitDocument.Read(reader), StateId.Read(reader)),
            Kind.FitDeclined => new FitDeclined(reader.ReadString(), StateId.Read(reader)),
            Kind.ParametersPushed => new ParametersPushed(FitDocument.Read(reader), reader.ReadBoolean()),
            Kind.Reset => new ResetRequested(reader.ReadBoolean()),
            Kind.SplitAnnounced => RequestFormat.ReadSplit(reader),
            Kind.BackfillPart => RequestFormat.ReadPart(reader, symbol),
            Kind.BackfillContinued => new BackfillContinued(),
            Kind.RequestAnswered => RequestFormat.ReadAnswer(reader),
            _ => null,
        };
    }

    private static void WriteTick(BinaryWriter writer, TickArrived arrived)
    {
        writer.WriteTick(arrived.Tick);
        writer.Write(arrived.Source.Topic);
        writer.Write7BitEncodedInt(arrived.Source.Partition);
        writer.Write7BitEncodedInt64(arrived.Source.Offset);
        writer.Write7BitEncodedInt64(arrived.SourceTimestamp);
        writer.Write7BitEncodedInt(arrived.Index);
    }

    private static TickArrived ReadTick(BinaryReader reader, string symbol)
    {
        var tick = reader.ReadTick(symbol);
        var topic = reader.ReadString();
        var partition = reader.Read7BitEncodedInt();
        var offset = reader.Read7BitEncodedInt64();
        var timestamp = reader.Read7BitEncodedInt64();
        var index = reader.Read7BitEncodedInt();
        return new TickArrived(tick, new RecordSource(topic, partition, offset), timestamp) { Index = index };
    }
}
