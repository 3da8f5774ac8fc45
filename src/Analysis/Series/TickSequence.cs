using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// Turns one symbol's ticks into returns, by the same rules for a file and for the stream. With no bar, each tick is a
/// bar of its own, which closes at once.
/// </summary>
internal sealed class TickSequence(Bar? bar, TimeZoneInfo zone)
{
    // A price or a return that is not known. It is NaN, and not null, because checkpoints store it so.
    private const double None = double.NaN;

    private Tick? lastTick;

    // The end of the last tick's bar, and whether that bar has yet to give its return.
    private DateTime end;
    private bool isOpen;

    // The open bar's return is the carried return plus the move from the reference price to the latest price.
    private double carriedReturn = None;
    private double referencePrice = None;
    private double latestPrice = None;

    /// <summary>The end of the bar that has yet to give its return.</summary>
    public DateTime? OpenUntil => isOpen ? end : null;

    /// <summary>The end of the open bar, unless it belongs to a backfill. The clock may have to close it.</summary>
    public DateTime? LiveUntil => isOpen && !lastTick!.History ? end : null;

    /// <summary>No later tick can change the return of a bar that ends by this time.</summary>
    public DateTime SettledThrough => isOpen ? end.AddTicks(-1) : end;

    public static TickSequence Read(BinaryReader reader, string symbol, Bar? bar, TimeZoneInfo zone)
    {
        var hasHadTick = reader.ReadBoolean();
        if (!hasHadTick)
        {
            return new TickSequence(bar, zone);
        }

        var sequence = new TickSequence(bar, zone)
        {
            lastTick = Tick.Read(reader, symbol),
            end = reader.ReadTime(),
            isOpen = reader.ReadBoolean(),
        };
        if (reader.ReadArray<double>() is not [var carried, var reference, var latest])
        {
            throw new InvalidDataException("A bar is damaged.");
        }

        sequence.carriedReturn = carried;
        sequence.referencePrice = reference;
        sequence.latestPrice = latest;
        return sequence;
    }

    /// <summary>Why the tick cannot follow the last one, or null if it can.</summary>
    public Refusal? Check(Tick tick)
    {
        if (lastTick is null)
        {
            return null;
        }

        if (tick.Time < lastTick.Time)
        {
            var detail = $"its time {Times.Format(tick.Time)} is before the last tick's, {Times.Format(lastTick.Time)}";
            return new Refusal(RejectionReasons.Late, detail);
        }

        if (tick.Repeats(lastTick))
        {
            var detail = $"it repeats the last tick, of {Times.Format(lastTick.Time)}";
            return new Refusal(RejectionReasons.Duplicate, detail);
        }

        if (!isOpen && tick.Time < end)
        {
            return new Refusal(RejectionReasons.Late, $"its bar, which ended at {Times.Format(end)}, has been closed");
        }

        return null;
    }

    /// <summary>The return that the tick completes, if any: its own, or that of the bar before it.</summary>
    public Tick? Accept(Tick tick)
    {
        var barBefore = tick.Time >= end ? Close() : null;
        if (!isOpen)
        {
            end = new BarCalendar(bar, new TradingHours { Zone = zone.Id }).EndOf(tick.Time);
            isOpen = true;
        }

        lastTick = tick;
        AddToOpenBar(tick);
        return bar is null ? Close() : barBefore;
    }

    /// <summary>
    /// The open bar's return, at the time of its last tick. A first bar of prices only sets the reference.
    /// </summary>
    public Tick? Close()
    {
        var closingPrice = IsKnown(latestPrice) ? latestPrice : referencePrice;
        ForgetPrice();
        var finished = isOpen && IsKnown(carriedReturn) ? ReturnAtLastTick() : null;

        isOpen = false;
        carriedReturn = None;
        referencePrice = closingPrice;
        return finished;
    }

    /// <summary>The move so far stays in the open bar, but the move to the next price will not count.</summary>
    public void ForgetPrice()
    {
        if (IsKnown(referencePrice) && IsKnown(latestPrice))
        {
            Carry(Tick.LogReturn(referencePrice, latestPrice));
        }

        referencePrice = None;
        latestPrice = None;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(lastTick is not null);
        if (lastTick is not null)
        {
            lastTick.Write(writer);
            writer.WriteTime(end);
            writer.Write(isOpen);
            writer.WriteArray([carriedReturn, referencePrice, latestPrice]);
        }
    }

    private static bool IsKnown(double value) => !double.IsNaN(value);

    private void AddToOpenBar(Tick tick)
    {
        if (tick.Price is not { } price)
        {
            // A return clears the reference too, or the next price would count that move again.
            ForgetPrice();
            Carry(tick.Return!.Value);
        }
        else if (tick.Rebase && IsKnown(referencePrice))
        {
            ForgetPrice();
            referencePrice = price;
        }
        else
        {
            latestPrice = price;
        }
    }

    private void Carry(double value) => carriedReturn = IsKnown(carriedReturn) ? carriedReturn + value : value;

    private Tick ReturnAtLastTick() =>
        lastTick! with
        {
            Return = Math.Clamp(carriedReturn, -Tick.MaxReturn, Tick.MaxReturn),
            Price = null,
            Rebase = false,
        };
}
