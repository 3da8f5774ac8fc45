using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Streaming.Health;

/// <summary>
/// Keeps work on Kafka going. After a failure it says why, waits, and starts the work again with new clients. The waits
/// grow for as long as the failures keep coming.
/// </summary>
/// <param name="cluster">What the work runs on.</param>
/// <param name="group">The consumer group that the work uses.</param>
/// <param name="logger">Is told of each failure.</param>
/// <param name="report">Is given the cause of each failure, and null once the work has got over it.</param>
internal sealed partial class Restarts(Cluster cluster, string group, ILogger logger, Action<string?> report)
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(1);

    // A passing failure must not slow the recovery from an outage. A refusal lasts until an operator has acted.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan LongestWaitAfterRefusal = TimeSpan.FromSeconds(30);

    // Work that is refused gets as far as its next write, so it has recovered only once it has lasted this long.
    private static readonly TimeSpan Probation = TimeSpan.FromSeconds(10);

    private TimeSpan wait;

    /// <summary>Blocks until stopped. The work must return only once it is stopped.</summary>
    public void Run(Action work, CancellationToken stop)
    {
        KafkaFailure? failure = null;
        while (!stop.IsCancellationRequested)
        {
            failure = Attempt(work, after: failure, stop);
            if (failure is not null && !stop.IsCancellationRequested)
            {
                BackOff(failure, stop);
            }
        }
    }

    private KafkaFailure? Attempt(Action work, KafkaFailure? after, CancellationToken stop)
    {
        var lasted = Stopwatch.StartNew();
        using var probation = new CancellationTokenSource(Probation);
        using var recovery = probation.Token.Register(() => report(null));
        if (after is not { IsRefusal: true })
        {
            report(null);
        }

        try
        {
            work();
            return null;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The work was stopped while it waited for the broker. Whoever comes next does what it left undone.
            return null;
        }
        catch (Exception error) when (Failures.IsFromKafka(error))
        {
            if (lasted.Elapsed > Probation)
            {
                wait = TimeSpan.Zero;
            }

            return KafkaFailure.Of(error, group);
        }
    }

    private void BackOff(KafkaFailure failure, CancellationToken stop)
    {
        var longest = failure.IsRefusal ? LongestWaitAfterRefusal : LongestWait;
        wait = TimeSpan.FromTicks(Math.Clamp(2 * wait.Ticks, FirstWait.Ticks, longest.Ticks));

        var cause = cluster.Clients.Redact(failure.Cause);
        report(cause);
        LogFailure(logger, failure.IsRefusal ? LogLevel.Error : LogLevel.Warning, cause, wait.TotalSeconds);
        stop.WaitHandle.WaitOne(wait);
    }

    [LoggerMessage("{Cause}. Trying again in {Seconds} s")]
    private static partial void LogFailure(ILogger logger, LogLevel level, string cause, double seconds);
}
