using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Loop;

namespace RegimeMonitor.Streaming.Health;

/// <summary>
/// Notices when a stage's records are not being acknowledged, and finds out why. The producer itself retries for ever
/// without a word. One thread, which is not the loop's, calls <see cref="Look"/>.
/// </summary>
internal sealed partial class WriteWatch(StageContext context)
{
    // The search for the cause takes up to three seconds more.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private Task awaited = Task.CompletedTask;
    private long nextAlarmCountsFrom;
    private string? cause;

    public void Look()
    {
        if (awaited.IsCompleted)
        {
            NoteAcknowledged();
            awaited = context.Publisher.Acknowledged();
            nextAlarmCountsFrom = context.Clock.GetTimestamp();
        }
        else if (context.Clock.GetElapsedTime(nextAlarmCountsFrom) > Patience)
        {
            NoteUnacknowledged();
            nextAlarmCountsFrom = context.Clock.GetTimestamp();
        }
    }

    private void NoteAcknowledged()
    {
        if (cause is not null && awaited.IsCompletedSuccessfully)
        {
            cause = null;
            context.Report(Concern.Writes, obstacle: null);
            LogResumed(context.Logger);
        }
    }

    /// <summary>The cause is looked for each time, since it changes as the cluster notices what has happened.</summary>
    private void NoteUnacknowledged()
    {
        var latest = context.Cluster.WhyUnwritable(context.Publisher.TopicsWritten);
        if (latest != cause && !awaited.IsCompleted)
        {
            cause = latest;
            context.Report(Concern.Writes, $"its writes are not acknowledged: {cause}");
            LogStalled(context.Logger, cause);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Writes are not acknowledged: {Cause}. They are kept, and tried again")]
    private static partial void LogStalled(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "Writes are acknowledged again")]
    private static partial void LogResumed(ILogger logger);
}
