using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>Turns one symbol's ticks into returns, by the same rules for a file and for the stream. With no bar, each tick is one.</summary>
internal sealed class TickSequence(Bar? bar, TimeZoneInfo zone)
{
    private Tick? last;

    // The end of the last tick's bar, and whether that bar is still to give its return.
    private DateTime end;
    private bool isOpen;

    // The open bar's return is `carried`, and the move from `reference` to `moved`. NaN stands for none.
    private double carried = double.NaN;
    private double reference = double.NaN;
    private double moved = double.NaN;

    /// <summary>The end of a bar of live ticks, which the clock may have to close.</summary>
    public DateTime? LiveUntil => isOpen && !last!.History ? end : null;

    /// <summary>No later tick can change a return whose bar ends by then, or, with no bar, whose time is before then.</summary>
    public DateTime SettledThrough => isOpen ? end.AddTicks(-1) : end;

    /// <summary>The end of the bar that has yet to give its return.</summary>
    public DateTime? OpenUntil => isOpen ? end : null;

    /// <summary>Why the tick cannot follow the last one, if it cannot.</summary>
    public Refusal? Check(Tick tick) =>
        last switch
        {
            null => null,
            _ when tick.Time < last.Time => new(
                RejectionReasons.Late,
                $"its time {Times.Format(tick.Time)} is before the last tick's, {Times.Format(last.Time)}"
            ),
            _ when tick.Repeats(last) => new(
                RejectionReasons.Duplicate,
                $"it repeats the last tick, of {Times.Format(last.Time)}"
            ),
            _ when !isOpen && tick.Time < end => new(
                RejectionReasons.Late,
                $"its bar, which ended at {Times.Format(end)}, has been closed"
            ),
            _ => null,
        };

    /// <summary>The return that the tick completes, if any: its own, or that of the bar before it.</summary>
    public Tick? Accept(Tick tick)
    {
        var finished = tick.Time >= end ? Close() : null;
        (end, isOpen, last) = (isOpen ? end : bar?.End(tick.Time, zone) ?? tick.Time, true, tick);
        if (tick.Price is not { } price)
        {
            // A return clears the reference too, or the next price would count that move again.
            ForgetPrice();
            Carry(tick.Return!.Value);
        }
        else if (tick.Rebase && !double.IsNaN(reference))
        {
            ForgetPrice();
            reference = price;
        }
        else
        {
            moved = price;
        }

        return bar is null ? Close() : finished;
    }

    /// <summary>The open bar's return, at the time of its last tick. A first bar of prices only sets the reference.</summary>
    public Tick? Close()
    {
        var close = double.IsNaN(moved) ? reference : moved;
        ForgetPrice();
        var finished =
            isOpen && !double.IsNaN(carried)
                ? last! with
                {
                    Return = Math.Clamp(carried, -Tick.MaxReturn, Tick.MaxReturn),
                    Price = null,
                    Rebase = false,
                }
                : null;
        (isOpen, carried, reference) = (false, double.NaN, close);
        return finished;
    }

    /// <summary>The move so far stays in the open bar, and no return spans what comes between here and the next price.</summary>
    public void ForgetPrice()
    {
        if (!double.IsNaN(reference) && !double.IsNaN(moved))
        {
            Carry(Tick.LogReturn(reference, moved));
        }

        (reference, moved) = (double.NaN, double.NaN);
    }

    public void Write(BinaryWriter writer)
    {
        if (writer.WritePresence(last))
        {
            last.Write(writer);
            writer.WriteTime(end);
            writer.Write(isOpen);
            writer.WriteArray([carried, reference, moved]);
        }
    }

    public static TickSequence Read(BinaryReader reader, string symbol, Bar? bar, TimeZoneInfo zone)
    {
        var sequence = new TickSequence(bar, zone);
        if (reader.ReadBoolean())
        {
            (sequence.last, sequence.end, sequence.isOpen) = (
                Tick.Read(reader, symbol),
                reader.ReadTime(),
                reader.ReadBoolean()
            );
            (sequence.carried, sequence.reference, sequence.moved) = reader.ReadArray<double>() is [var a, var b, var c]
                ? (a, b, c)
                : throw new InvalidDataException("A bar is damaged.");
        }

        return sequence;
    }

    private void Carry(double value) => carried = double.IsNaN(carried) ? value : carried + value;
}
