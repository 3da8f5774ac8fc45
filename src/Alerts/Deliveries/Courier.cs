using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Streaming;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Delivers one subscription's alerts, in order for each symbol.</summary>
internal sealed partial class Courier(Subscription subscription, DeliveryMetrics metrics, ILogger logger)
    : IBatchHandler,
        IDisposable
{
    private const int SymbolsAtOnce = 8;
    private const int RememberedIds = 10_000;

    private readonly Endpoint endpoint = new(subscription, metrics, logger);

    // A former owner's repeats come soon after the original, so the recent ids are enough.
    private readonly HashSet<string> handled = [];
    private readonly Queue<string> handledInOrder = [];

    /// <summary>Slack takes a message a second, and a market that turns at once should be one message.</summary>
    public TimeSpan Linger => IsSlack ? TimeSpan.FromSeconds(2) : TimeSpan.Zero;

    public int MaxBatch => IsSlack ? 20_000 : 500;

    private bool IsSlack => subscription.Format == DeliveryFormat.Slack;

    public async Task HandleAsync(List<Received> records, CancellationToken cancel)
    {
        var due = records
            .Select(record => (Record: record, Alert: Alert.TryDecode(record.Value)!))
            .Where(item => item.Alert is not null && subscription.Wants(item.Alert) && !handled.Contains(item.Alert.Id))
            .DistinctBy(item => item.Alert.Id)
            .ToList();
        if (!IsSlack)
        {
            await Parallel.ForEachAsync(
                due.GroupBy(item => item.Alert.Symbol),
                new ParallelOptions { MaxDegreeOfParallelism = SymbolsAtOnce, CancellationToken = cancel },
                SendEachAsync
            );
        }
        else if (due.Count > 0)
        {
            var alerts = due.ConvertAll(item => item.Alert);
            await SendAsync(alerts, due[^1].Record, Payloads.Slack(alerts), () => [], cancel);
        }

        due.ForEach(item => Remember(item.Alert.Id));
    }

    public void Missed(long count)
    {
        metrics.GivenUp.Inc(count);
        LogGivenUp(logger, $"{count} alerts", subscription.Name, "retention removed them first");
    }

    public void ReportBacklog(long count) => metrics.Backlog.Set(count);

    public void Dispose() => endpoint.Dispose();

    private async ValueTask SendEachAsync(
        IEnumerable<(Received Record, Alert Alert)> ofOneSymbol,
        CancellationToken cancel
    )
    {
        foreach (var (record, alert) in ofOneSymbol)
        {
            await SendAsync(
                [alert],
                record,
                record.Value!,
                () => Payloads.Signature(alert.Id, record.Value!, subscription.Key!, DateTimeOffset.UtcNow),
                cancel
            );
        }
    }

    private async Task SendAsync(
        List<Alert> alerts,
        Received record,
        byte[] body,
        Func<IEnumerable<(string, string)>> headers,
        CancellationToken cancel
    )
    {
        using var span = Tracing
            .Start("deliver", ActivityKind.Client, record)
            ?.SetTag("regime.subscription", subscription.Name);
        var trace = Tracing.Onward(span, record);
        var deadline = record.Time + subscription.GiveUpAfter;
        if (
            await endpoint.PostAsync(
                body,
                () => trace is null ? headers() : headers().Append((Tracing.Header, trace)),
                deadline,
                cancel
            )
            is not { } reason
        )
        {
            metrics.Delivered.Inc(alerts.Count);
            return;
        }

        span?.SetStatus(ActivityStatusCode.Error, reason);
        metrics.GivenUp.Inc(alerts.Count);
        alerts.ForEach(alert => LogGivenUp(logger, alert.Id, subscription.Name, reason));
    }

    private void Remember(string id)
    {
        handled.Add(id);
        handledInOrder.Enqueue(id);
        if (handledInOrder.Count > RememberedIds)
        {
            handled.Remove(handledInOrder.Dequeue());
        }
    }

    [LoggerMessage(LogLevel.Error, "Gave up delivering {Alert} to {Subscription}: {Reason}")]
    private static partial void LogGivenUp(ILogger logger, string alert, string subscription, string reason);
}
