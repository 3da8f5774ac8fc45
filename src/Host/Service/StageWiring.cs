using RegimeMonitor.Alerts;
using RegimeMonitor.Alerts.Deliveries;
using RegimeMonitor.Alerts.Metrics;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Filter;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Ingest;
using RegimeMonitor.Recalibrate;
using RegimeMonitor.Streaming.Feeds;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Web;

namespace RegimeMonitor.Host.Service;

/// <summary>Builds each stage from its part of the settings, and adds it to the process.</summary>
internal sealed class StageWiring(MonitorSettings settings, ServiceHost host, Cluster cluster)
{
    private static readonly TimeSpan TimeToSubscribe = TimeSpan.FromSeconds(20);

    private RecalibrateStage? recalibrate;

    /// <summary>Whether Recalibrate runs in this process, and has a fit that is waiting or under way.</summary>
    public bool IsFitting => recalibrate?.IsFitting == true;

    /// <summary>Adds the stages that the settings name.</summary>
    /// <param name="parameters">What Filter uses for a symbol that has no parameters yet.</param>
    public void AddAll(FitDocument? parameters)
    {
        if (settings.Runs("ingest"))
        {
            AddLoops([.. cluster.Topics.Inputs.Select(IngestFrom)]);
        }

        if (settings.Runs("filter"))
        {
            AddFilter(parameters);
        }

        if (settings.Runs("recalibrate"))
        {
            AddRecalibrate();
        }

        if (settings.Runs("alerts"))
        {
            AddAlerts();
            AddDeliveries();
        }

        if (settings.Runs("web"))
        {
            AddWeb();
        }
    }

    private IngestStage IngestFrom(string topic) =>
        new(settings.MaxFuture, cluster.Partitions, TimeProvider.System)
        {
            Topology = Topologies.Ingest with { InputName = topic },
            Mapping = settings.Feeds.GetValueOrDefault(topic),
            Zones = settings.Symbols.Select(symbol => symbol.Refit.Model.TimeZone ?? TimeZoneInfo.Utc),
            Baskets = BasketSettings.ByColumn(settings.Symbols.Select(symbol => symbol.Filter)),
            IgnoredMembers = new IgnoredMembers(host.Metrics),
        };

    private void AddFilter(FitDocument? parameters)
    {
        var rules = settings.Symbols.Select(symbol => symbol.Filter);
        var filterSettings = new FilterSettings
        {
            Symbols = rules,
            MaxSymbolsPerPartition = settings.MaxSymbolsPerPartition,
            Parameters = parameters,
        };
        var progress = new IngestProgress(cluster, Topologies.Ingest.Name);
        var room = host.Own(new BrokerRoom(cluster, Console.Error));
        var readiness = AddLoops(
            new FilterStage(filterSettings, () => progress.Latest) { WaitForRoom = room.WaitAsync }
        );
        PreviewHints.Log(settings.Symbols, host.Logger("filter"));

        // Only bars and baskets' rows are closed by the clock, for which Filter must know how far Ingest has read.
        if (rules.All.Any(ClosesByClock))
        {
            var restarts = new Restarts(cluster, progress.Group, host.Logger("filter"), ReportFailure);
            host.AddThread(stop => restarts.Run(() => progress.Run(stop), stop));
        }

        void ReportFailure(string? cause) => readiness.Set(progress.Group, Concern.Failure, cause);
    }

    private static bool ClosesByClock(FilterRules rules) => rules.Bar is not null || rules.Basket is not null;

    private void AddRecalibrate()
    {
        var policies = settings.Symbols.Select(symbol => symbol.Refit);
        var threads = host.Own(new FitThreads(settings.FitThreads));
        recalibrate = new RecalibrateStage(policies, threads.Enqueue, host.Metrics, host.Logger("recalibrate"));
        AddLoops(recalibrate);
    }

    private void AddAlerts()
    {
        var rules = settings.Symbols.Select(symbol => symbol.Alerts);
        var metrics = new SymbolMetrics(host.Metrics, settings.MaxMetricSymbols);
        AddLoops(new AlertsStage(rules, metrics) { HasPreviews = settings.HasPreviews });
    }

    private void AddDeliveries()
    {
        var logger = host.Logger("deliveries");
        var subscribers = host.Own(new Subscribers(cluster, host.Metrics, logger));

        // This is done before any stage runs, so that a new subscription begins before the first alert.
        using var timeout = new CancellationTokenSource(TimeToSubscribe);
        subscribers.Apply(settings.Subscriptions, timeout.Token);

        var reloader = new SubscriptionReloader(settings.Source, subscribers, host.Metrics, logger);
        host.AddThread(reloader.Run);
        host.AddReadinessCheck("deliveries", () => subscribers.Obstacle);
    }

    private void AddWeb()
    {
        var web = new WebStage(cluster, host.Metrics, host.Logger("web"));
        web.MapRoutes(host.App);
        host.AddThread(web.Run);
        host.AddReadinessCheck("web", () => web.Obstacle);
    }

    /// <summary>Adds one stage, which has a loop for each of its input topics.</summary>
    private Readiness AddLoops(params IStage[] loops)
    {
        var topology = loops[0].Topology;
        var metrics = new StageMetrics(host.Metrics, topology);
        foreach (var loop in loops)
        {
            var runner = new StageRunner(loop, cluster, metrics, host.Logger(topology.Name));
            host.AddThread(runner.Run);
        }

        host.AddReadinessCheck(topology.Name, () => metrics.Readiness.Obstacle);
        return metrics.Readiness;
    }
}
