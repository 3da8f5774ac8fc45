using RegimeMonitor.Analysis;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Service;

/// <summary>The stages that the settings ask for, on one cluster and one HTTP server.</summary>
internal sealed class MonitorService : IAsyncDisposable
{
    private readonly MonitorSettings settings;
    private readonly ServiceHost host;
    private readonly StageWiring stages;

    private MonitorService(MonitorSettings settings, ServiceHost host, Cluster cluster, StageWiring stages)
    {
        this.settings = settings;
        this.host = host;
        this.stages = stages;
        Cluster = cluster;
    }

    public Cluster Cluster { get; }

    public bool IsReady => host.IsReady;

    public bool IsFitting => stages.IsFitting;

    /// <summary>Connects to the broker and serves HTTP. The stages do nothing until <see cref="RunAsync"/>.</summary>
    /// <param name="settings">What to run.</param>
    /// <param name="quiet">Whether to log only warnings and errors, which leaves the screen to a table.</param>
    public static async Task<MonitorService> StartAsync(MonitorSettings settings, bool quiet)
    {
        if (settings.Kafka.Brokers is null && !MonitorSettings.AllStages.All(settings.Runs))
        {
            throw new InputException(
                "Fewer than all stages need --brokers, so that the others can run elsewhere. "
                    + "regime-monitor broker starts one for a trial."
            );
        }

        var parameters = settings.ParametersFile is { } path ? ParameterFile.Load(path).Fit : null;
        var host = new ServiceHost(HttpServer.Build(settings, quiet));
        try
        {
            var cluster = await ConnectAsync(settings, host);
            var stages = new StageWiring(settings, host, cluster);
            stages.AddAll(parameters);
            await host.ListenAsync();
            return new MonitorService(settings, host, cluster, stages);
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    public void PrintAddresses()
    {
        Console.WriteLine($"Broker: {Cluster.Description}");
        Console.WriteLine($"HTTP: {string.Join(' ', host.App.Urls)}");
        if (settings.Runs("web"))
        {
            Console.WriteLine($"Dashboard: {host.App.Urls.First()}/");
        }
    }

    public Task RunAsync(CancellationToken stop) => host.RunAsync(stop);

    public ValueTask DisposeAsync() => host.DisposeAsync();

    /// <summary>Connects to the brokers of the settings or, if they name none, starts the embedded one.</summary>
    private static async Task<Cluster> ConnectAsync(MonitorSettings settings, ServiceHost host)
    {
        var kafka = settings.Kafka;
        if (kafka.Brokers is null)
        {
            var broker = host.Own(
                new EmbeddedBroker(kafka.Topics, kafka.Partitions ?? KafkaSettings.DefaultPartitions)
            );
            kafka = kafka with { Brokers = broker.Address };
        }

        var own = settings.HasPreviews ? TopicNames.Own : TopicNames.Essential;

        // Only Ingest reads the input topics.
        var needed = settings.Runs("ingest") ? [Topic.Ticks, .. own] : own;
        var cluster = host.Own(await Cluster.ConnectAsync(kafka, needed, host.Logger("kafka")));
        host.AddThread(cluster.Probe);
        host.AddReadinessCheck("broker", () => cluster.Obstacle);
        return cluster;
    }
}
