using System.Net;
using System.Net.Http.Headers;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>Posts to one subscriber until it accepts, or until there is no point in trying again.</summary>
internal sealed partial class Endpoint(Subscription subscription, DeliveryMetrics metrics, ILogger logger) : IDisposable
{
    // A request that is refused for its content is soon given up, or it would hold up all that follow it.
    private const int MostRefusals = 5;

    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);
    private static readonly ResiliencePipeline<Failure?> Retries = CreateRetries();

    private readonly HttpClient client = CreateClient(subscription.Timeout);

    // The end of the pause that the subscriber last asked for, on the clock of Environment.TickCount64.
    private long pausedUntil;
    private volatile bool isFailing;

    /// <summary>Returns null after a success, and otherwise the reason why it gave up.</summary>
    /// <param name="body">The JSON to post.</param>
    /// <param name="headers">Is called anew for each attempt.</param>
    /// <param name="deadline">The time after which no attempt is begun.</param>
    /// <param name="cancel">Abandons the request.</param>
    public async Task<string?> PostAsync(
        byte[] body,
        Func<Header[]> headers,
        DateTime deadline,
        CancellationToken cancel
    )
    {
        var refusals = 0;
        var lastReason = "it waited too long for its turn";
        var finalFailure = await Retries.ExecuteAsync(AttemptAsync, cancel);
        return finalFailure?.Reason;

        async ValueTask<Failure?> AttemptAsync(CancellationToken token)
        {
            await WaitOutPauseAsync(token);
            if (DateTime.UtcNow > deadline)
            {
                return new Failure(lastReason, IsFinal: true);
            }

            var problem = await SendAsync(body, headers(), token);
            if (problem is null)
            {
                NoteSuccess();
                return null;
            }

            NoteFailure(problem.Reason);
            lastReason = problem.Reason;
            if (problem.IsRefusal)
            {
                refusals++;
            }

            return new Failure(problem.Reason, IsFinal: refusals >= MostRefusals);
        }
    }

    public void Dispose() => client.Dispose();

    private static ResiliencePipeline<Failure?> CreateRetries()
    {
        var untilFinal = new RetryStrategyOptions<Failure?>
        {
            MaxRetryAttempts = int.MaxValue,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            Delay = TimeSpan.FromMilliseconds(500),
            MaxDelay = TimeSpan.FromSeconds(30),
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Result is { IsFinal: false }),
        };
        return new ResiliencePipelineBuilder<Failure?>().AddRetry(untilFinal).Build();
    }

    private static HttpClient CreateClient(TimeSpan timeout)
    {
        var handler = new SocketsHttpHandler
        {
            // A redirect would carry the alert to an address that nobody configured.
            AllowAutoRedirect = false,

            // The courier adds the trace header itself.
            ActivityHeadersPropagator = null,

            // A new connection looks the host up again, and so follows a change of its address.
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
        };
        return new HttpClient(handler) { Timeout = timeout };
    }

    /// <summary>Whether the status objects to the request itself, so that a repeat is unlikely to help.</summary>
    private static bool IsRefusal(HttpStatusCode status) =>
        status
            is HttpStatusCode.BadRequest
                or HttpStatusCode.Gone
                or HttpStatusCode.RequestEntityTooLarge
                or HttpStatusCode.UnprocessableContent;

    /// <summary>Sends the request once. Returns null if the subscriber accepted it.</summary>
    private async Task<Problem?> SendAsync(byte[] body, Header[] headers, CancellationToken cancel)
    {
        using var request = CreateRequest(body, headers);
        try
        {
            using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
            if (response.IsSuccessStatusCode)
            {
                return null;
            }

            PauseIfAsked(response.Headers.RetryAfter);
            return new Problem($"HTTP {(int)response.StatusCode}", IsRefusal(response.StatusCode));
        }
        catch (HttpRequestException error)
        {
            // Only the kind of error is reported. Its message can name the address, which is a secret.
            return new Problem($"{error.HttpRequestError}", IsRefusal: false);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return new Problem($"no answer within {subscription.Timeout.TotalSeconds} s", IsRefusal: false);
        }
    }

    private HttpRequestMessage CreateRequest(byte[] body, Header[] headers)
    {
        var content = new ByteArrayContent(body);
        content.Headers.ContentType = new MediaTypeHeaderValue("application/json");

        var request = new HttpRequestMessage(HttpMethod.Post, subscription.Url) { Content = content };
        foreach (var header in headers)
        {
            request.Headers.Add(header.Name, header.Value);
        }

        request.Headers.Add("user-agent", "regime-monitor");
        return request;
    }

    /// <summary>Obeys a Retry-After header. The pause holds for the deliveries of every symbol.</summary>
    private void PauseIfAsked(RetryConditionHeaderValue? retryAfter)
    {
        var asked = retryAfter?.Delta ?? (retryAfter?.Date - DateTimeOffset.UtcNow);
        if (asked is null)
        {
            return;
        }

        var milliseconds = (long)Math.Min(asked.Value.TotalMilliseconds, LongestPause.TotalMilliseconds);
        Volatile.Write(ref pausedUntil, Environment.TickCount64 + milliseconds);
    }

    private Task WaitOutPauseAsync(CancellationToken cancel)
    {
        var millisecondsLeft = Math.Max(0, Volatile.Read(ref pausedUntil) - Environment.TickCount64);
        return Task.Delay(TimeSpan.FromMilliseconds(millisecondsLeft), cancel);
    }

    private void NoteSuccess()
    {
        if (isFailing)
        {
            LogRecovered(logger, subscription.Name);
        }

        isFailing = false;
    }

    /// <summary>Counts every failed attempt, but logs only the first of a run of them.</summary>
    private void NoteFailure(string reason)
    {
        metrics.Failed.Inc();
        if (!isFailing)
        {
            LogFailing(logger, subscription.Name, reason);
        }

        isFailing = true;
    }

    [LoggerMessage(LogLevel.Warning, "Deliveries to {Subscription} are failing ({Problem}). Trying again")]
    private static partial void LogFailing(ILogger logger, string subscription, string problem);

    [LoggerMessage(LogLevel.Information, "Deliveries to {Subscription} succeed again")]
    private static partial void LogRecovered(ILogger logger, string subscription);

    /// <summary>What went wrong with one request.</summary>
    private sealed record Problem(string Reason, bool IsRefusal);

    /// <summary>An attempt that did not deliver. Another follows unless it is final.</summary>
    private sealed record Failure(string Reason, bool IsFinal);
}
