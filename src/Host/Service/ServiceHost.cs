using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace RegimeMonitor.Host.Service;

/// <summary>
/// What the parts of one process share: the HTTP server, the logs and the metrics. Each part leaves with it the jobs to
/// run, a check of its readiness, and whatever must be disposed of at the end.
/// </summary>
internal sealed class ServiceHost(WebApplication app) : IAsyncDisposable
{
    /// <summary>A browser that has stopped reading must not hold up the stop for longer than this.</summary>
    private static readonly TimeSpan TimeToFinishRequests = TimeSpan.FromSeconds(1);

    private readonly CollectorRegistry registry = Prometheus.Metrics.NewCustomRegistry();
    private readonly Stack<IDisposable> owned = [];
    private readonly List<Job> jobs = [];
    private readonly List<(string Name, Func<string?> Obstacle)> readiness = [];

    public WebApplication App => app;

    public IMetricFactory Metrics => field ??= Prometheus.Metrics.WithCustomRegistry(registry);

    public bool IsReady => NotReady() is [];

    public ILogger Logger(string category) => app.Services.GetRequiredService<ILoggerFactory>().CreateLogger(category);

    /// <summary>Adds work that blocks until it is stopped. <see cref="RunAsync"/> gives it a thread.</summary>
    public void AddThread(Action<CancellationToken> work) => jobs.Add(Together.OnThread(work));

    /// <param name="part">What <c>/readyz</c> calls it.</param>
    /// <param name="obstacle">Says why it is not ready, or gives null if it is.</param>
    public void AddReadinessCheck(string part, Func<string?> obstacle) => readiness.Add((part, obstacle));

    /// <summary>Keeps a resource until the end. The last that was added is the first to be disposed of.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    /// <summary>Begins to serve HTTP. Call it once every part has been added.</summary>
    public Task ListenAsync()
    {
        app.MapOperations(registry, NotReady);
        return app.ListenAsync();
    }

    public Task RunAsync(CancellationToken stop) => Together.RunAsync(jobs, stop);

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(TimeToFinishRequests);
        await app.StopAsync(timeout.Token);
        while (owned.TryPop(out var resource))
        {
            resource.Dispose();
        }

        await app.DisposeAsync();
    }

    private List<(string Part, string Why)> NotReady()
    {
        var notReady = new List<(string, string)>();
        foreach (var (part, obstacle) in readiness)
        {
            if (obstacle() is { } why)
            {
                notReady.Add((part, why));
            }
        }

        return notReady;
    }
}
