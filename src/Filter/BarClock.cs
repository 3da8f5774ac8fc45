using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>
/// Closes the live bars of quiet symbols, and the rows of baskets that lack a column. It only asks for each close
/// through the journal, which is why a replay needs no clock.
/// </summary>
internal static class BarClock
{
    public static IEnumerable<OutputRecord> CloseOverdue(Epochs epochs, Watermark watermark) =>
        epochs.Store.Sweep(filter => CloseIfOverdue(filter, watermark));

    private static OutputRecord? CloseIfOverdue(SymbolFilter filter, Watermark watermark)
    {
        if (watermark.CutoffFor(filter.Rules.BarGrace) is not { } cutoff)
        {
            return null;
        }

        return filter.Intake.TakeOverdue(cutoff) is { } end
            ? new OutputRecord(Topic.Journal, filter.Symbol, new BarClosed(end))
            : null;
    }
}
