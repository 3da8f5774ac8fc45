using System.Diagnostics;
using System.Text;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Health;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Runs one partition's records through its pipeline, and publishes what has not been published yet.</summary>
internal sealed class PartitionWorker(StageContext context, int partition, IPipeline pipeline) : IDisposable
{
    private readonly SetAsideLog setAsideLog = new(context.Logger, context.Clock);
    private PipelineDriver driver = new(pipeline);
    private Received? lastRecord;

    public int Partition => partition;

    public IPipeline Pipeline => driver.Pipeline;

    /// <summary>The next offset of the input.</summary>
    public required long Position { get; set; }

    /// <summary>The record before <see cref="Position"/>, or null if it is not known.</summary>
    public Bookmark? LastInput
    {
        get => lastRecord is null ? field : Bookmark.Of(lastRecord);
        set
        {
            field = value;
            lastRecord = null;
        }
    }

    /// <summary>The next offset of each side input.</summary>
    public Dictionary<Topic, long> SidePositions { get; init; } = [];

    /// <summary>The position of the last record that earlier owners published to each derived topic.</summary>
    public Dictionary<Topic, OutputPosition> AlreadyPublished { get; init; } = [];

    /// <summary>The offset after the last input that <see cref="AlreadyPublished"/> names, or else 0.</summary>
    public long EndOfPublishedInput =>
        AlreadyPublished.Values.Select(position => position.InputOffset + 1).DefaultIfEmpty().Max();

    /// <summary>Earlier owners had all the output of the input before this offset acknowledged.</summary>
    public long Reached { get; init; }

    /// <summary>Null unless the stage publishes parameters to a broker that does not compact.</summary>
    public ParameterKeeper? Keeper { get; init; }

    /// <summary>Null until the partition is restored, and for a stage that keeps no state.</summary>
    public Checkpointer? Checkpointer { get; set; }

    public void Process(Received record)
    {
        context.Metrics.RecordsIn.Inc();
        if (SidePositions.ContainsKey(record.Topic))
        {
            Notify(record);
            SidePositions[record.Topic] = record.Source.Offset + 1;
        }
        else
        {
            Derive(record);
            Position = record.Source.Offset + 1;
            lastRecord = record;
        }
    }

    /// <summary>Pushes an input that no replay will bring again, so that its outputs need no position.</summary>
    public void Notify(StageInput input) => PublishAll(driver.Push(input));

    /// <summary>Tells the pipeline how far its input has been read, and runs its timers that are due.</summary>
    public void AdvanceClock(DateTime now, bool isBehind) =>
        PublishAll(driver.Advance(now, new InputProgress(context.InputName, partition, Position, isBehind)));

    /// <summary>Carries the state over into a pipeline with the current settings.</summary>
    public void ApplyCurrentSettings()
    {
        var snapshot = Snapshot.Of(Pipeline, context.Settings);
        driver.Dispose();
        driver = new PipelineDriver(context.Stage.Open(snapshot));
    }

    public void Dispose()
    {
        Pipeline.Release();
        driver.Dispose();
    }

    /// <summary>Pushes a record of the input, and publishes its outputs but for those that are out already.</summary>
    private void Derive(Received record)
    {
        using var span = Tracing.Start(context.Topology.Name, ActivityKind.Consumer, record);
        var outputs = driver.Push(record);
        var trace = Tracing.Onward(span, record);
        for (var index = 0; index < outputs.Count; index++)
        {
            var output = outputs[index];
            var position = new OutputPosition(record.Source.Offset, index);
            if (!WasPublished(output.Topic, position))
            {
                var isDerived = context.Topology.Derived.Contains(output.Topic);
                Publish(output, isDerived ? position : null, trace);
            }
        }
    }

    private bool WasPublished(Topic topic, OutputPosition position)
    {
        // Positions on the topic of rejections are Filter's, so the other stages go by their group's offset.
        if (topic == Topic.Rejected && !context.Topology.Derived.Contains(topic))
        {
            return position.InputOffset < Reached;
        }

        return AlreadyPublished.TryGetValue(topic, out var last) && !position.IsAfter(last);
    }

    private void PublishAll(IReadOnlyList<OutputRecord> outputs)
    {
        foreach (var output in outputs)
        {
            Publish(output, position: null, trace: null);
        }
    }

    private void Publish(OutputRecord output, OutputPosition? position, string? trace)
    {
        var headers = position?.ToHeaders();
        if (trace is not null)
        {
            headers ??= [];
            headers.Add(Tracing.Header, Encoding.ASCII.GetBytes(trace));
        }

        context.Publisher.Send(output, output.Partition ?? DefaultOutputPartition(), headers);
        context.Metrics.Published(output);
        Pipeline.Published(output);
        if (output is { Topic: Topic.Parameters, Key: { } symbol })
        {
            Keeper?.Saw(symbol, output.Value);
        }
        else if (output.Message is Rejection { Reason: RejectionReasons.SetAside } rejection)
        {
            setAsideLog.Write(rejection);
        }
    }

    /// <summary>
    /// The monitor's own topics are partitioned alike, so output stays in its input's partition, with or without a key.
    /// A feed may be partitioned in any way, so there the key has to choose.
    /// </summary>
    private int? DefaultOutputPartition() => context.Topology.Input == Topic.Ticks ? null : partition;
}
