using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RegimeMonitor.Models;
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
    private const int WebhookBatch = 500;
    private const int SlackBatch = 20_000;

    // The former owner of a partition may publish an alert again, but soon after the original, so recent ids suffice.
    private const int RememberedIds = 10_000;

    // Slack takes one message a second, and a whole market that turns at once should be one message.
    private static readonly TimeSpan SlackLinger = TimeSpan.FromSeconds(2);

    private readonly Endpoint endpoint = new(subscription, metrics, logger);
    private readonly RecentIds handled = new(RememberedIds);

    public TimeSpan Linger => IsSlack ? SlackLinger : TimeSpan.Zero;

    public int MaxBatch => IsSlack ? SlackBatch : WebhookBatch;

    private bool IsSlack => subscription.Format == DeliveryFormat.Slack;

    public async Task HandleAsync(List<Received> records, CancellationToken cancel)
    {
        var due = DueAmong(records);
        if (IsSlack)
        {
            await SendToSlackAsync(due, cancel);
        }
        else
        {
            await SendToWebhookAsync(due, cancel);
        }

        foreach (var item in due)
        {
            handled.Add(item.Alert.Id);
        }
    }

    public void Missed(long count)
    {
        metrics.GivenUp.Inc(count);
        LogGivenUp(logger, Plural.Of(count, "alert"), subscription.Name, "retention removed them first");
    }

    public void ReportBacklog(long count) => metrics.Backlog.Set(count);

    public void Dispose() => endpoint.Dispose();

    /// <summary>The alerts that the subscriber wants and has not had, each once.</summary>
    private List<DueAlert> DueAmong(List<Received> records)
    {
        var due = new List<DueAlert>();
        foreach (var record in records)
        {
            var alert = Alert.TryDecode(record.Value);
            if (alert is not null && subscription.Wants(alert) && !handled.Contains(alert.Id))
            {
                due.Add(new DueAlert(alert, record));
            }
        }

        return [.. due.DistinctBy(item => item.Alert.Id)];
    }

    private async Task SendToSlackAsync(List<DueAlert> due, CancellationToken cancel)
    {
        if (due.Count == 0)
        {
            return;
        }

        var body = SlackMessage.Of(due.ConvertAll(item => item.Alert));
        await DeliverAsync(due, body, sign: () => [], cancel);
    }

    private Task SendToWebhookAsync(List<DueAlert> due, CancellationToken cancel)
    {
        var bySymbol = due.GroupBy(item => item.Alert.Symbol);
        var options = new ParallelOptions { MaxDegreeOfParallelism = SymbolsAtOnce, CancellationToken = cancel };
        return Parallel.ForEachAsync(bySymbol, options, SendInOrderAsync);
    }

    private async ValueTask SendInOrderAsync(IEnumerable<DueAlert> ofOneSymbol, CancellationToken cancel)
    {
        foreach (var item in ofOneSymbol)
        {
            var body = item.Record.Value!;
            Header[] Sign() => WebhookSignature.Headers(item.Alert.Id, body, subscription.Key!, DateTimeOffset.UtcNow);
            await DeliverAsync([item], body, Sign, cancel);
        }
    }

    /// <summary>Posts one request until it is accepted or given up, and records which of the two happened.</summary>
    /// <param name="alerts">The alerts in the request. The last one sets the deadline and continues its trace.</param>
    /// <param name="body">The body of the request.</param>
    /// <param name="sign">Is called for each attempt, since a signature covers the time of sending.</param>
    /// <param name="cancel">Abandons the request.</param>
    private async Task DeliverAsync(List<DueAlert> alerts, byte[] body, Func<Header[]> sign, CancellationToken cancel)
    {
        var last = alerts[^1].Record;
        using var span = Tracing.Start("deliver", ActivityKind.Client, last);
        span?.SetTag("regime.subscription", subscription.Name);

        var trace = Tracing.Onward(span, last);
        Header[] Headers() => trace is null ? sign() : [.. sign(), new Header(Tracing.Header, trace)];

        var deadline = last.Time + subscription.GiveUpAfter;
        var reasonGivenUp = await endpoint.PostAsync(body, Headers, deadline, cancel);
        if (reasonGivenUp is null)
        {
            metrics.Delivered.Inc(alerts.Count);
            return;
        }

        span?.SetStatus(ActivityStatusCode.Error, reasonGivenUp);
        metrics.GivenUp.Inc(alerts.Count);
        foreach (var item in alerts)
        {
            LogGivenUp(logger, item.Alert.Id, subscription.Name, reasonGivenUp);
        }
    }

    [LoggerMessage(LogLevel.Error, "Gave up delivering {Alert} to {Subscription}: {Reason}")]
    private static partial void LogGivenUp(ILogger logger, string alert, string subscription, string reason);

    private sealed record DueAlert(Alert Alert, Received Record);
}
