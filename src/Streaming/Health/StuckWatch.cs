using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Health;

/// <summary>
/// Notices when a loop is held up in one round, as by a symbol whose step is slow. The loop tells it what it is doing,
/// and another thread calls <see cref="Look"/>.
/// </summary>
internal sealed partial class StuckWatch(StageContext context)
{
    private static readonly TimeSpan LongestRound = TimeSpan.FromSeconds(1.5);

    // A loop that is still behind counts as stuck for this long after a slow round, or it would flap between them.
    private static readonly TimeSpan Probation = TimeSpan.FromSeconds(10);

    private long roundBeganAt = context.Clock.GetTimestamp();
    private long? lastSeenStuckAt;
    private volatile Received? inHand;
    private volatile bool isBehind;

    /// <summary>The record that the loop is working on, if any.</summary>
    public Received? InHand
    {
        set => inHand = value;
    }

    /// <param name="hasBacklog">Whether records are waiting for the loop.</param>
    public void BeginRound(bool hasBacklog)
    {
        isBehind = hasBacklog;
        Volatile.Write(ref roundBeganAt, context.Clock.GetTimestamp());
    }

    public void Look()
    {
        if (context.Clock.GetElapsedTime(Volatile.Read(ref roundBeganAt)) > LongestRound)
        {
            NoteStuck();
        }
        else if (lastSeenStuckAt is { } then && (!isBehind || context.Clock.GetElapsedTime(then) > Probation))
        {
            lastSeenStuckAt = null;
            context.Report(Concern.Stuck, obstacle: null);
        }
    }

    /// <summary>Only the log names the symbol, since anyone may ask for the readiness.</summary>
    private void NoteStuck()
    {
        if (lastSeenStuckAt is null)
        {
            context.Report(Concern.Stuck, "its loop is held up, so records wait. The log says by what");
            LogStuck(context.Logger, LongestRound.TotalSeconds, Describe(inHand));
        }

        lastSeenStuckAt = context.Clock.GetTimestamp();
    }

    private static string Describe(Received? record)
    {
        if (record is null)
        {
            return "its work between records";
        }

        var (topic, partition, offset) = record.Source;
        var place = $"offset {offset} of {topic} partition {partition}";
        return Symbols.IsValid(record.Key) ? $"{record.Key}, at {place}" : place;
    }

    [LoggerMessage(LogLevel.Warning, "The loop has been held up for over {Seconds} s by {Cause}. Other records wait")]
    private static partial void LogStuck(ILogger logger, double seconds, string cause);
}
