using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A return or a price: exactly one of the two is set.</summary>
internal sealed record Tick(string Symbol, DateTime Time) : IMessage
{
    public const double MaxReturn = 1e6;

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
    }

    public double? Return { get; init; }

    public double? Price { get; init; }

    /// <summary>With a price, the tick sums up a stretch, and these were its extremes.</summary>
    public double? High { get; init; }

    public double? Low { get; init; }

    /// <summary>With a return, this is its true range.</summary>
    public double? Range { get; init; }

    /// <summary>The tick belongs to a backfill, and not to the live feed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool History { get; init; }

    /// <summary>The step to this price is no move of the market, as after a split or the roll of a future.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Rebase { get; init; }

    /// <summary>The message named no time. Two such ticks in one millisecond are not a repeat.</summary>
    [JsonIgnore]
    public bool TimeIsImplied { get; init; }

    /// <summary>In a basket's copy, this is the tick's own symbol, and <see cref="Symbol"/> is the basket.</summary>
    [JsonIgnore]
    public string? Member { get; init; }

    public static double LogReturn(double from, double to)
    {
        // The ratio is the more exact, but it can overflow or underflow.
        var ratio = to / from;
        return double.IsNormal(ratio) ? Math.Log(ratio) : Math.Log(to) - Math.Log(from);
    }

    public static Tick Read(BinaryReader reader, string symbol)
    {
        var traits = (Traits)reader.ReadByte();
        var time = reader.ReadTime();
        var value = reader.ReadDouble();

        var isPrice = traits.HasFlag(Traits.IsPrice);
        var isInRange = isPrice ? value > 0 && double.IsFinite(value) : Math.Abs(value) <= MaxReturn;
        if (!isInRange)
        {
            throw new InvalidDataException("A tick's value is out of range.");
        }

        return new Tick(symbol, time)
        {
            Return = isPrice ? null : value,
            Price = isPrice ? value : null,
            History = traits.HasFlag(Traits.History),
            Rebase = traits.HasFlag(Traits.Rebase),
            TimeIsImplied = traits.HasFlag(Traits.TimeIsImplied),
            Member = traits.HasFlag(Traits.HasMember) ? reader.ReadString() : null,
        };
    }

    public bool Repeats(Tick last) =>
        !TimeIsImplied && Time == last.Time && Return == last.Return && Price == last.Price && Rebase == last.Rebase;

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.Tick);

    /// <summary>Writes the stored form, which leaves the symbol to the record's key.</summary>
    public void Write(BinaryWriter writer)
    {
        var traits = Traits.None;
        traits |= Price is null ? Traits.None : Traits.IsPrice;
        traits |= History ? Traits.History : Traits.None;
        traits |= Rebase ? Traits.Rebase : Traits.None;
        traits |= TimeIsImplied ? Traits.TimeIsImplied : Traits.None;
        traits |= Member is null ? Traits.None : Traits.HasMember;

        writer.Write((byte)traits);
        writer.WriteTime(Time);
        writer.Write(Price ?? Return!.Value);
        if (Member is not null)
        {
            writer.Write(Member);
        }
    }
}
