using System.Collections.Concurrent;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Passes on what librdkafka's clients report, without secrets and without floods of repeats.</summary>
internal sealed partial class ClientLog(ClientProperties properties, ILogger logger)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<ErrorCode, DateTime> lastLogged = new();

    /// <summary>The latest cause of a failure that was given to <see cref="Remember"/>.</summary>
    public string? LastError { get; private set; }

    /// <summary>Log lines are shown only if the user set <c>debug</c>, since what matters is an error too.</summary>
    public void Debug(LogMessage message)
    {
        if (properties["debug"] is not null && logger.IsEnabled(LogLevel.Information))
        {
            var text = properties.Redact(message.Message);
            LogDebugLine(logger, message.Facility, text);
        }
    }

    public void Warn(Error error)
    {
        // ClusterProbe reports an outage once, where each client would report it many times.
        var isOutage = error.Code is ErrorCode.Local_AllBrokersDown or ErrorCode.Local_Transport;
        var isRepeat = DateTime.UtcNow - lastLogged.GetValueOrDefault(error.Code) <= RepeatAfter;
        if (isOutage || isRepeat)
        {
            return;
        }

        lastLogged[error.Code] = DateTime.UtcNow;
        LogClientError(logger, properties.Redact(error.Reason));
    }

    public void Remember(Error error)
    {
        // "All brokers are down" follows the error that says why, and must not replace it.
        if (error.Code != ErrorCode.Local_AllBrokersDown)
        {
            LastError = properties.Redact(error.Reason);
        }
    }

    [LoggerMessage(LogLevel.Information, "librdkafka {Facility}: {Text}")]
    private static partial void LogDebugLine(ILogger logger, string facility, string text);

    [LoggerMessage(LogLevel.Warning, "Kafka reports: {Reason}")]
    private static partial void LogClientError(ILogger logger, string reason);
}
