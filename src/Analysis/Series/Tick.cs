using System.Text.Json;
using System.Text.Json.Serialization;
using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>A return or a price: exactly one of the two is set.</summary>
internal sealed record Tick(string Symbol, DateTime Time) : IMessage
{
    public const double MaxReturn = 1e6;

    public double? Return { get; init; }

    public double? Price { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool History { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Rebase { get; init; }

    /// <summary>The tick named no time. Two such ticks in one millisecond are not a repeat.</summary>
    [JsonIgnore]
    public bool TimeIsImplied { get; init; }

    /// <summary>The symbol that it is of, where it has been routed to a basket and <see cref="Symbol"/> is the basket's name.</summary>
    [JsonIgnore]
    public string? Member { get; init; }

    public static double LogReturn(double from, double to) =>
        double.IsNormal(to / from) ? Math.Log(to / from) : Math.Log(to) - Math.Log(from);

    public bool Repeats(Tick last) =>
        !TimeIsImplied && Time == last.Time && Return == last.Return && Price == last.Price && Rebase == last.Rebase;

    public byte[] Encode() => JsonSerializer.SerializeToUtf8Bytes(this, MessageJson.Wire.Tick);

    /// <summary>The internal form, which leaves the symbol to the record's key.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(
            (byte)(
                (Price is null ? 0 : 1)
                | (History ? 2 : 0)
                | (Rebase ? 4 : 0)
                | (TimeIsImplied ? 8 : 0)
                | (Member is null ? 0 : 16)
            )
        );
        writer.WriteTime(Time);
        writer.Write(Price ?? Return!.Value);
        if (Member is not null)
        {
            writer.Write(Member);
        }
    }

    public static Tick Read(BinaryReader reader, string symbol)
    {
        var (flags, time, value) = (reader.ReadByte(), reader.ReadTime(), reader.ReadDouble());
        var isPrice = (flags & 1) != 0;
        if (!(isPrice ? value is > 0 and <= double.MaxValue : Math.Abs(value) <= MaxReturn))
        {
            throw new InvalidDataException("A tick's value is out of range.");
        }

        return new Tick(symbol, time)
        {
            Return = isPrice ? null : value,
            Price = isPrice ? value : null,
            History = (flags & 2) != 0,
            Rebase = (flags & 4) != 0,
            TimeIsImplied = (flags & 8) != 0,
            Member = (flags & 16) == 0 ? null : reader.ReadString(),
        };
    }
}
