using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>Closes the live bars of quiet symbols. It only writes to the journal, so a replay needs no clock.</summary>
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
            // Old ticks that are being replayed keep their bar open for as long as they keep coming.
            var cutoff = mark.At - filter.Rules.BarGrace;
            if (filter.Ticks.LiveUntil is { } end && end != filter.CloseRequested && end <= cutoff && mark.Since <= cutoff && (filter.HeardAt <= cutoff || filter.HeardAt <= end + filter.Rules.BarGrace))
            {
                filter.CloseRequested = end;
                yield return new OutputRecord(Topic.Journal, filter.Symbol, new BarClosed(end));
            }
        }
    }
}
