namespace RegimeMonitor.Streaming.Messages;

/// <summary>Turns one symbol's ticks into returns, by the same rules for a file and for the stream.</summary>
internal sealed class TickSequence
{
    private Tick? last;
    private double? referencePrice;

    /// <summary>Why the tick cannot follow the last one, if it cannot.</summary>
    public Rejection? Check(Tick tick) => last switch
    {
        null => null,
        _ when tick.Time < last.Time => new(RejectionReasons.Late, $"its time {Times.Format(tick.Time)} is before the last tick's, {Times.Format(last.Time)}"),
        _ when tick.Repeats(last) => new(RejectionReasons.Duplicate, $"it repeats the last tick, of {Times.Format(last.Time)}"),
        _ => null,
    };

    /// <summary>The tick's return, or none if it only sets the reference price.</summary>
    public double? Accept(Tick tick)
    {
        var value = tick.Price is { } price && referencePrice is { } reference && !tick.Rebase ? Tick.LogReturn(reference, price) : tick.Return;

        // A return clears the reference too, or the next price would count that move again.
        (last, referencePrice) = (tick, tick.Price);
        return value;
    }

    /// <summary>Ticks were lost, and no return may span them.</summary>
    public void ForgetPrice() => referencePrice = null;

    public void Write(BinaryWriter writer)
    {
        if (writer.WritePresence(last))
        {
            last.Write(writer);
            writer.Write(referencePrice is not null);
        }
    }

    public static TickSequence Read(BinaryReader reader, string symbol)
    {
        var last = reader.ReadBoolean() ? Tick.Read(reader, symbol) : null;
        return new TickSequence { last = last, referencePrice = last is not null && reader.ReadBoolean() ? last.Price : null };
    }
}
