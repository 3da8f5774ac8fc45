using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Health;

/// <summary>Logs the records that a stage sets aside. A flood of them gives one line in ten seconds.</summary>
internal sealed partial class SetAsideLog(ILogger logger, TimeProvider clock)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    private long? loggedAt;

    public void Write(Rejection rejection)
    {
        if (loggedAt is { } last && clock.GetElapsedTime(last) < Pause)
        {
            return;
        }

        loggedAt = clock.GetTimestamp();
        var (topic, partition, offset) = rejection.Source!;
        LogSetAside(
            logger,
            rejection.Fault,
            offset,
            topic,
            partition,
            rejection.Symbol ?? "no symbol",
            rejection.Detail
        );
    }

    [LoggerMessage(LogLevel.Error, "Set aside offset {Offset} of {Topic} partition {Partition} ({Symbol}): {Detail}.")]
    private static partial void LogSetAside(
        ILogger logger,
        Exception? fault,
        long offset,
        string topic,
        int partition,
        string symbol,
        string detail
    );
}
