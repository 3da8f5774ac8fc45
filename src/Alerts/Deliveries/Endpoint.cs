using System.Net;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Posts to one subscriber until it accepts, or until there is no point in trying again.</summary>
internal sealed partial class Endpoint(Subscription subscription, DeliveryMetrics metrics, ILogger logger) : IDisposable
{
    // A message that is refused for what it is would otherwise hold up all that follow it.
    private const int RefusalAttempts = 5;

    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private static readonly ResiliencePipeline<Failure?> Retries = new ResiliencePipelineBuilder<Failure?>()
        .AddRetry(
            new RetryStrategyOptions<Failure?>
            {
                MaxRetryAttempts = int.MaxValue,
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                Delay = TimeSpan.FromMilliseconds(500),
                MaxDelay = TimeSpan.FromSeconds(30),
                ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Result is { IsFinal: false }),
            }
        )
        .Build();

    // A redirect would carry the alert to an address that nobody configured.
    private readonly HttpClient client = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        }
    )
    {
        Timeout = subscription.Timeout,
    };

    private long pausedUntil;
    private volatile bool isFailing;

    /// <summary>Returns why it gave up, or none after a success.</summary>
    public async Task<string?> PostAsync(
        byte[] body,
        Func<IEnumerable<(string Name, string Value)>> headers,
        DateTime deadline,
        CancellationToken cancel
    )
    {
        var (refusals, reason) = (0, "it waited too long for its turn");
        var outcome = await Retries.ExecuteAsync<Failure?>(
            async token =>
            {
                await Task.Delay(
                    TimeSpan.FromMilliseconds(Math.Max(0, Volatile.Read(ref pausedUntil) - Environment.TickCount64)),
                    token
                );
                if (DateTime.UtcNow > deadline)
                {
                    return new Failure(reason, IsFinal: true);
                }

                var (problem, isRefusal) = await AttemptAsync(body, headers(), token);
                Report(problem);
                return problem is null
                    ? null
                    : new Failure(reason = problem, IsFinal: isRefusal && ++refusals >= RefusalAttempts);
            },
            cancel
        );
        return outcome?.Reason;
    }

    public void Dispose() => client.Dispose();

    private async Task<(string? Problem, bool IsRefusal)> AttemptAsync(
        byte[] body,
        IEnumerable<(string Name, string Value)> headers,
        CancellationToken cancel
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, subscription.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
        };
        foreach (var (name, value) in headers.Append(("user-agent", "regime-monitor")))
        {
            request.Headers.Add(name, value);
        }

        try
        {
            using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            if (
                !response.IsSuccessStatusCode
                && response.Headers.RetryAfter is { } after
                && (after.Delta ?? after.Date - DateTimeOffset.UtcNow) is { } pause
            )
            {
                // It holds for every symbol's deliveries, not only for this one.
                Volatile.Write(
                    ref pausedUntil,
                    Environment.TickCount64 + (long)Math.Min(pause.TotalMilliseconds, LongestPause.TotalMilliseconds)
                );
            }

            return (
                response.IsSuccessStatusCode ? null : $"HTTP {(int)response.StatusCode}",
                response.StatusCode
                    is HttpStatusCode.BadRequest
                        or HttpStatusCode.Gone
                        or HttpStatusCode.RequestEntityTooLarge
                        or HttpStatusCode.UnprocessableContent
            );
        }
        catch (HttpRequestException error)
        {
            // The message can name the address, which is a secret.
            return ($"{error.HttpRequestError}", false);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return ($"no answer within {subscription.Timeout.TotalSeconds} s", false);
        }
    }

    private void Report(string? problem)
    {
        if (problem is not null)
        {
            metrics.Failed.Inc();
        }

        if (problem is not null && !isFailing)
        {
            LogFailing(logger, subscription.Name, problem);
        }
        else if (problem is null && isFailing)
        {
            LogRecovered(logger, subscription.Name);
        }

        isFailing = problem is not null;
    }

    [LoggerMessage(LogLevel.Warning, "Deliveries to {Subscription} are failing ({Problem}). Trying again")]
    private static partial void LogFailing(ILogger logger, string subscription, string problem);

    [LoggerMessage(LogLevel.Information, "Deliveries to {Subscription} succeed again")]
    private static partial void LogRecovered(ILogger logger, string subscription);

    private sealed record Failure(string Reason, bool IsFinal);
}
