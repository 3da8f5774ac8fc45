using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Prometheus;
using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Ingest;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Web;

namespace RegimeMonitor.Host.Service;

/// <summary>Puts together the stages that the settings ask for, on one cluster and one HTTP server.</summary>
internal sealed class MonitorService : IAsyncDisposable
{
    private readonly MonitorSettings settings;
    private readonly WebApplication app;
    private readonly ILoggerFactory logs;
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly IMetricFactory metrics;
    private readonly Stack<IDisposable> owned = [];
    private readonly List<Job> jobs = [];
    private readonly List<(string Name, Func<bool> IsReady)> readiness = [];
    private RecalibrateStage? recalibrate;

    private MonitorService(MonitorSettings settings, bool quiet)
    {
        this.settings = settings;
        app = HttpServer.Build(settings, quiet);
        logs = app.Services.GetRequiredService<ILoggerFactory>();
        metrics = Metrics.WithCustomRegistry(registry);
    }

    public Cluster Cluster { get; private set; } = null!;

    public bool IsReady => NotReady().Count == 0;

    public bool IsFitting => recalibrate?.Pending.Value > 0;

    /// <param name="settings">What to run.</param>
    /// <param name="quiet">Log only warnings and errors, to leave the screen to a table.</param>
    public static async Task<MonitorService> StartAsync(MonitorSettings settings, bool quiet)
    {
        if (settings.Kafka.Brokers is null && MonitorSettings.AllStages.Except(settings.Stages).Any())
        {
            throw new InputException(
                "Fewer than all stages need --brokers, so that the others can run elsewhere. regime-monitor broker starts one for a trial."
            );
        }

        var parameters = settings.ParametersFile is { } path ? ParameterFile.Load(path).Fit : null;
        var service = new MonitorService(settings, quiet);
        try
        {
            await service.ConnectAsync();
            service.AddStages(parameters);
            service.app.MapOperations(service.registry, service.NotReady);
            await service.app.ListenAsync();
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    public void PrintAddresses()
    {
        Console.WriteLine($"Broker: {Cluster.Description}");
        Console.WriteLine($"HTTP: {string.Join(' ', app.Urls)}");
        if (Runs("web"))
        {
            Console.WriteLine($"Dashboard: {app.Urls.First()}/");
        }
    }

    public Task RunAsync(CancellationToken stop) => Together.RunAsync(jobs, stop);

    public async ValueTask DisposeAsync()
    {
        // A browser that has stopped reading must not hold the stop up.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await app.StopAsync(patience.Token);
        while (owned.TryPop(out var resource))
        {
            resource.Dispose();
        }

        await app.DisposeAsync();
    }

    private async Task ConnectAsync()
    {
        var kafka = settings.Kafka;
        kafka = kafka with
        {
            Brokers = kafka.Brokers
                ?? Own(new EmbeddedBroker(kafka.Topics, kafka.Partitions ?? KafkaSettings.DefaultPartitions)).Address,
        };
        Cluster = Own(
            await Cluster.ConnectAsync(
                kafka,
                Runs("ingest") ? Enum.GetValues<Topic>() : TopicNames.Own,
                logs.CreateLogger("kafka")
            )
        );
        jobs.Add(Together.OnThread(Cluster.Probe));
        readiness.Add(("broker", () => Cluster.IsReachable));
    }

    private void AddStages(FitDocument? parameters)
    {
        if (Runs("ingest"))
        {
            Add([
                .. Cluster.Topics.Inputs.Select(topic => new IngestStage(
                    settings.MaxFuture,
                    Cluster.Partitions,
                    TimeProvider.System
                )
                {
                    Topology = Topologies.Ingest with { InputName = topic },
                    Mapping = settings.Feeds.GetValueOrDefault(topic),
                    Zones = settings.Symbols.Select(symbol => symbol.Refit.Model.TimeZone ?? TimeZoneInfo.Utc),
                    Baskets = BasketSettings.ByColumn(settings.Symbols),
                }),
            ]);
        }

        if (Runs("filter"))
        {
            AddFilter(parameters);
        }

        if (Runs("recalibrate"))
        {
            var threads = Own(new FitThreads(settings.FitThreads));
            Add(
                recalibrate = new RecalibrateStage(
                    settings.Symbols.Select(symbol => symbol.Refit),
                    threads.Enqueue,
                    metrics,
                    logs.CreateLogger("recalibrate")
                )
            );
        }

        if (Runs("alerts"))
        {
            Add(
                new AlertsStage(
                    settings.Symbols.Select(symbol => symbol.Alerts),
                    new SymbolMetrics(metrics, settings.MaxMetricSymbols)
                )
            );
            AddDeliveries();
        }

        if (Runs("web"))
        {
            AddWeb();
        }
    }

    private void AddFilter(FitDocument? parameters)
    {
        var (rules, progress) = (
            settings.Symbols.Select(symbol => symbol.Filter),
            new IngestProgress(Cluster, Topologies.Ingest.Name)
        );
        Add(
            new FilterStage(
                new FilterSettings
                {
                    Symbols = rules,
                    MaxSymbolsPerPartition = settings.MaxSymbolsPerPartition,
                    Parameters = parameters,
                },
                () => progress.Latest
            )
        );
        if (
            rules.Default.Bar is not null
            || rules.Overrides.Any(entry => entry.Value.Bar is not null || entry.Value.Basket is not null)
        )
        {
            jobs.Add(Together.OnThread(progress.Run));
        }
    }

    private void AddDeliveries()
    {
        var logger = logs.CreateLogger("deliveries");
        var subscribers = Own(new Subscribers(Cluster, metrics, logger));

        // Before any stage runs, so that a new subscription begins before the first alert.
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(20));
        subscribers.Apply(settings.Subscriptions, patience.Token);
        jobs.Add(Together.OnThread(new SubscriptionReloader(settings.Source, subscribers, metrics, logger).Run));
        readiness.Add(("deliveries", () => subscribers.IsReady));
    }

    private void AddWeb()
    {
        var web = new WebStage(Cluster, metrics, logs.CreateLogger("web"));
        web.MapRoutes(app);
        jobs.Add(Together.OnThread(web.Run));
        readiness.Add(("web", () => web.IsReady));
    }

    /// <summary>Runs one stage, with a loop for each of its inputs.</summary>
    private void Add(params IStage[] loops)
    {
        var (name, stageMetrics) = (loops[0].Topology.Name, new StageMetrics(metrics, loops[0].Topology));
        jobs.AddRange(
            loops.Select(loop =>
                Together.OnThread(new StageRunner(loop, Cluster, stageMetrics, logs.CreateLogger(name)).Run)
            )
        );
        readiness.Add((name, () => stageMetrics.IsReady));
    }

    private bool Runs(string stage) => settings.Stages.Contains(stage);

    private List<string> NotReady() => [.. readiness.Where(part => !part.IsReady()).Select(part => part.Name)];

    private T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }
}
