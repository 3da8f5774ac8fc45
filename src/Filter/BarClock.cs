using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>Closes the live bars of quiet symbols, and the rows of baskets that lack a column. It only writes to the journal, so a replay needs no clock.</summary>
internal sealed class BarClock(Func<Watermark?> watermark, SymbolStore<SymbolFilter> symbols)
{
    private Watermark? awaited;
    private Watermark? handled;

    public IEnumerable<OutputRecord> Due(Pulse pulse)
    {
        // It holds on to one watermark until the partition has passed it, since the latest may always be ahead.
        awaited ??= watermark();
        if (awaited is not { } mark || pulse.Position < mark.JournalEnds[pulse.Partition])
        {
            yield break;
        }

        (var isNew, handled, awaited) = (!ReferenceEquals(mark, handled), mark, null);
        foreach (var filter in isNew ? symbols.All : [])
        {
            var cutoff = mark.At - filter.Rules.BarGrace;
            if (mark.Since <= cutoff && filter.OverdueAt(cutoff) is { } end && end != filter.CloseRequested)
            {
                filter.CloseRequested = end;
                yield return new OutputRecord(Topic.Journal, filter.Symbol, new BarClosed(end));
            }
        }
    }
}
