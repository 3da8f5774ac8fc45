using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Filter;

/// <summary>
/// The time by which Filter stops waiting for a tick. It is Ingest's watermark, not the wall clock, so a tick that is
/// still on its way is never shut out.
/// </summary>
internal sealed class PassedWatermarks(Func<Watermark?> latestWatermark)
{
    private Watermark? awaited;
    private Watermark? handled;

    /// <summary>A watermark whose ticks the partition has all read. Each one is given once.</summary>
    public Watermark? Take(InputProgress progress)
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
