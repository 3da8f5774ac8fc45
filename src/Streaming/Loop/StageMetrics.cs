using System.Globalization;
using Prometheus;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// What every stage reports about itself. Counters are created at zero, since Prometheus's <c>increase()</c> would miss
/// the first step of a series that was absent.
/// </summary>
internal sealed class StageMetrics
{
    private readonly string stage;
    private readonly Counter.Child recordsOut;
    private readonly Dictionary<string, Counter.Child> rejections;
    private readonly Histogram latency;
    private readonly Gauge lag;

    public StageMetrics(IMetricFactory factory, Topology topology)
    {
        stage = topology.Name;
        RecordsIn = Count(factory, "regime_records_in_total", "Records that a stage has read.");
        recordsOut = Count(factory, "regime_records_out_total", "Records that a stage has published.");
        Losses = Count(factory, "regime_input_losses_total", "Times that input was gone before a stage read it.");
        LostRecords = Count(factory, "regime_lost_records_total", "Records that were gone before a stage read them.");
        Checkpoints = Count(factory, "regime_checkpoints_total", "Checkpoints that a stage has completed.");
        Restarts = Count(
            factory,
            "regime_stage_restarts_total",
            "Times that a stage went back to its checkpoint after a Kafka failure."
        );
        Readiness = new Readiness(CreateReady(factory).WithLabels(stage));
        lag = CreateLag(factory);
        latency = CreateLatency(factory);
        rejections = CountRejections(factory, topology);
    }

    public Counter.Child RecordsIn { get; }

    public Counter.Child Losses { get; }

    public Counter.Child LostRecords { get; }

    public Counter.Child Checkpoints { get; }

    public Counter.Child Restarts { get; }

    public Readiness Readiness { get; }

    public void Published(OutputRecord record)
    {
        recordsOut.Inc();
        if (record.Message is Rejection rejection)
        {
            CountRejection(rejection.Reason);
        }

        if (record.OriginTimestamp is { } originMilliseconds)
        {
            var nowSeconds = (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;
            var originSeconds = originMilliseconds / 1000.0;
            latency.Observe(Math.Max(0, nowSeconds - originSeconds));
        }
    }

    public void CountRejection(string reason) => rejections[reason].Inc();

    public void SetLag(string topic, int partition, long records) =>
        lag.WithLabels(stage, topic, partition.ToString(CultureInfo.InvariantCulture)).Set(records);

    public void RemoveLag(string topic, int partition) =>
        lag.RemoveLabelled(stage, topic, partition.ToString(CultureInfo.InvariantCulture));

    private Counter.Child Count(IMetricFactory factory, string name, string help) =>
        factory.CreateCounter(name, help, ["stage"]).WithLabels(stage);

    private static Gauge CreateReady(IMetricFactory factory) =>
        factory.CreateGauge(
            "regime_stage_ready",
            "1 while a stage has its partitions restored, keeps turning, and has its writes acknowledged.",
            ["stage"]
        );

    private static Gauge CreateLag(IMetricFactory factory) =>
        factory.CreateGauge(
            "regime_consumer_lag_records",
            "Records that wait in a partition of a stage's input.",
            ["stage", "topic", "partition"]
        );

    private static Histogram CreateLatency(IMetricFactory factory) =>
        factory.CreateHistogram(
            "regime_tick_to_state_seconds",
            "Time from a live tick's record timestamp until its state is sent.",
            new HistogramConfiguration
            {
                Buckets = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 1, 5, 30],
                SuppressInitialValue = true,
            }
        );

    /// <summary>A counter for each reason. The stages after Filter only ever set records aside.</summary>
    private static Dictionary<string, Counter.Child> CountRejections(IMetricFactory factory, Topology topology)
    {
        var counter = factory.CreateCounter(
            "regime_rejections_total",
            "Records that a stage could not use.",
            ["stage", "reason"]
        );
        var reasons = topology.Input is Topic.Ticks or Topic.Journal
            ? RejectionReasons.All
            : [RejectionReasons.SetAside];
        return reasons.ToDictionary(reason => reason, reason => counter.WithLabels(topology.Name, reason));
    }
}
