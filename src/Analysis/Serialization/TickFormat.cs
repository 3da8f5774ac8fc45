using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Analysis.Serialization;

/// <summary>A tick's stored form, in the journal and in checkpoints. The record's key has the symbol.</summary>
internal static class TickFormat
{
    /// <summary>The first byte of a stored tick.</summary>
    [Flags]
    private enum Traits : byte
    {
        None = 0,
        IsPrice = 1,
        History = 2,
        Rebase = 4,
        TimeIsImplied = 8,
        HasMember = 16,
        HasExtras = 32,
        LacksValue = 64,
    }

    public static void WriteTick(this BinaryWriter writer, Tick tick)
    {
        var value = tick.Price ?? tick.Return;
        var extras = tick.Extras;

        var traits = Traits.None;
        traits |= tick.Price is null ? Traits.None : Traits.IsPrice;
        traits |= tick.History ? Traits.History : Traits.None;
        traits |= tick.Rebase ? Traits.Rebase : Traits.None;
        traits |= tick.TimeIsImplied ? Traits.TimeIsImplied : Traits.None;
        traits |= tick.Member is null ? Traits.None : Traits.HasMember;
        traits |= extras == OptionalMembers.None ? Traits.None : Traits.HasExtras;
        traits |= value is null ? Traits.LacksValue : Traits.None;

        writer.Write((byte)traits);
        writer.WriteTime(tick.Time);
        WriteIfPresent(writer, value);
        WriteIfPresent(writer, tick.Member);
        if (extras != OptionalMembers.None)
        {
            writer.Write((byte)extras);
            WriteExtras(writer, tick);
        }
    }

    public static Tick ReadTick(this BinaryReader reader, string symbol)
    {
        var traits = (Traits)reader.ReadByte();
        var isPrice = traits.HasFlag(Traits.IsPrice);
        var isReturn = !isPrice && !traits.HasFlag(Traits.LacksValue);
        var tick = new Tick(symbol, reader.ReadTime())
        {
            Price = isPrice ? ReadPositive(reader) : null,
            Return = isReturn ? ReadReturn(reader) : null,
            History = traits.HasFlag(Traits.History),
            Rebase = traits.HasFlag(Traits.Rebase),
            TimeIsImplied = traits.HasFlag(Traits.TimeIsImplied),
            Member = traits.HasFlag(Traits.HasMember) ? reader.ReadString() : null,
        };
        return traits.HasFlag(Traits.HasExtras) ? WithExtras(reader, tick) : tick;
    }

    public static void WriteOptionalTick(this BinaryWriter writer, Tick? tick)
    {
        writer.Write(tick is not null);
        if (tick is not null)
        {
            writer.WriteTick(tick);
        }
    }

    public static Tick? ReadOptionalTick(this BinaryReader reader, string symbol) =>
        reader.ReadBoolean() ? reader.ReadTick(symbol) : null;

    private static void WriteExtras(BinaryWriter writer, Tick tick)
    {
        WriteIfPresent(writer, tick.High);
        WriteIfPresent(writer, tick.Low);
        WriteIfPresent(writer, tick.Range);
        WriteIfPresent(writer, tick.Bid);
        WriteIfPresent(writer, tick.Ask);
        WriteIfPresent(writer, tick.Split);
        WriteIfPresent(writer, tick.Id);
    }

    private static Tick WithExtras(BinaryReader reader, Tick tick)
    {
        var extras = (OptionalMembers)reader.ReadByte();
        return tick with
        {
            High = Number(OptionalMembers.HighLow),
            Low = Number(OptionalMembers.HighLow),
            Range = Number(OptionalMembers.Range),
            Bid = Number(OptionalMembers.Bid),
            Ask = Number(OptionalMembers.Ask),
            Split = Number(OptionalMembers.Split),
            Id = extras.HasFlag(OptionalMembers.Id) ? reader.ReadString() : null,
        };

        double? Number(OptionalMembers member) => extras.HasFlag(member) ? ReadPositive(reader) : null;
    }

    private static void WriteIfPresent(BinaryWriter writer, double? number)
    {
        if (number is not null)
        {
            writer.Write(number.Value);
        }
    }

    private static void WriteIfPresent(BinaryWriter writer, string? text)
    {
        if (text is not null)
        {
            writer.Write(text);
        }
    }

    private static double ReadPositive(BinaryReader reader)
    {
        var value = reader.ReadDouble();
        return value > 0 && double.IsFinite(value) ? value : throw OutOfRange();
    }

    private static double ReadReturn(BinaryReader reader)
    {
        var value = reader.ReadDouble();
        return Math.Abs(value) <= Tick.MaxReturn ? value : throw OutOfRange();
    }

    private static InvalidDataException OutOfRange() => new("A tick's value is out of range.");
}
