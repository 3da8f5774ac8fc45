using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>
/// Closes the live bars of quiet symbols, and the rows of baskets that lack a column. Its time is Ingest's watermark,
/// not the wall clock, so a tick that is still on its way is never shut out. It only asks for each close through the
/// journal, which is why a replay needs no clock.
/// </summary>
internal sealed class BarClock(Func<Watermark?> latestWatermark, Epochs epochs)
{
    private Watermark? awaited;
    private Watermark? handled;

    public IEnumerable<OutputRecord> CloseOverdue(InputProgress progress) =>
        TakePassedWatermark(progress) is { } watermark
            ? epochs.Store.Sweep(filter => CloseIfOverdue(filter, watermark))
            : [];

    private static OutputRecord? CloseIfOverdue(SymbolFilter filter, Watermark watermark)
    {
        // A bar is overdue only if Ingest has been reading for the whole of its grace.
        var cutoff = watermark.At - filter.Rules.BarGrace;
        if (watermark.Since > cutoff || filter.Intake.TakeOverdue(cutoff) is not { } end)
        {
            return null;
        }

        return new OutputRecord(Topic.Journal, filter.Symbol, new BarClosed(end));
    }

    /// <summary>A watermark whose ticks the partition has all read. Each one is given once.</summary>
    private Watermark? TakePassedWatermark(InputProgress progress)
    {
        // One watermark is kept until the partition passes it, since on a busy feed the latest is always ahead.
        awaited ??= latestWatermark();
        if (awaited is null || progress.Position < awaited.JournalEnds[progress.Partition])
        {
            return null;
        }

        var passed = awaited;
        awaited = null;
        if (ReferenceEquals(passed, handled))
        {
            return null;
        }

        handled = passed;
        return passed;
    }
}
