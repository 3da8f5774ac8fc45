using System.Reactive.Concurrency;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>
/// The clock of one pipeline. Any thread may schedule work on it, but the work runs only inside <see cref="MoveTo"/>,
/// which the loop calls between records. So a pipeline's state needs no lock, and a test can set the time.
/// </summary>
internal sealed class LoopScheduler(DateTime start) : VirtualTimeScheduler<TimeSpan, TimeSpan>
{
    private static readonly TimeSpan Instant = TimeSpan.FromTicks(1);

    private DateTime wallTime = start;

    /// <summary>Sets the time, and runs on the caller's thread all the work that is due by then.</summary>
    public void MoveTo(DateTime now)
    {
        // Timers go by how far the wall clock has moved either way, so setting it back cannot hold them up.
        var elapsed = (now - wallTime).Duration();
        wallTime = now;

        // Sleeping passes over the time without running anything, so work that is late sees the true time.
        Sleep(elapsed);
        AdvanceBy(Instant);
    }

    protected override DateTimeOffset ToDateTimeOffset(TimeSpan absolute) => new(wallTime, TimeSpan.Zero);

    protected override TimeSpan Add(TimeSpan absolute, TimeSpan relative) => absolute + relative;

    protected override TimeSpan ToRelative(TimeSpan timeSpan) => timeSpan;
}
