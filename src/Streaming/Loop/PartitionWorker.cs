using System.Diagnostics;
using System.Text;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>Runs one partition's records through its pipeline, and publishes what has not been published yet.</summary>
internal sealed class PartitionWorker(StageContext context, int partition, IPipeline pipeline) : IDisposable
{
    private PipelineDriver driver = new(pipeline);

    public int Partition => partition;

    public IPipeline Pipeline => driver.Pipeline;

    /// <summary>The next offset of the input.</summary>
    public required long Position { get; set; }

    /// <summary>The next offset of the side input.</summary>
    public long SidePosition { get; set; }

    /// <summary>The last record that earlier owners published to each derived topic.</summary>
    public Dictionary<Topic, OutputPosition> AlreadyPublished { get; init; } = [];

    public ParameterKeeper? Keeper { get; init; }

    /// <summary>Set once the partition is restored, if its stage keeps state.</summary>
    public Checkpointer? Checkpointer { get; set; }

    public void Process(Received record)
    {
        context.Metrics.RecordsIn.Inc();
        if (record.Topic == context.Topology.Side)
        {
            Notify(record);
            SidePosition = record.Source.Offset + 1;
            return;
        }

        using var span = Tracing.Start(context.Topology.Name, ActivityKind.Consumer, record);
        var (outputs, trace) = (driver.Push(record), Tracing.Onward(span, record));
        for (var i = 0; i < outputs.Count; i++)
        {
            var position = new OutputPosition(record.Source.Offset, i);
            if (!context.Topology.Derived.Contains(outputs[i].Topic))
            {
                Publish(outputs[i], null, trace);
            }
            else if (!AlreadyPublished.TryGetValue(outputs[i].Topic, out var last) || position.IsAfter(last))
            {
                Publish(outputs[i], position, trace);
            }
        }

        Position = record.Source.Offset + 1;
    }

    /// <summary>For what a replay will not bring again, so its outputs have no position.</summary>
    public void Notify(StageInput input)
    {
        foreach (var output in driver.Push(input))
        {
            Publish(output, null, null);
        }
    }

    /// <summary>Tells the pipeline how far its input has been read, and runs its timers that are due.</summary>
    public void AdvanceClock(DateTime now, bool isBehind)
    {
        foreach (var output in driver.Advance(now, new InputProgress(partition, Position, isBehind)))
        {
            Publish(output, null, null);
        }
    }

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
        context.Metrics.RemoveLag(context.InputName, partition);
    }

    private void Publish(OutputRecord output, OutputPosition? position, string? trace)
    {
        var headers = position?.ToHeaders();
        if (trace is not null)
        {
            (headers ??= []).Add(Tracing.Header, Encoding.ASCII.GetBytes(trace));
        }

        // The own topics are partitioned alike, so this is the key's partition too, and it holds for a record with no key.
        var target = output.Partition ?? (context.Topology.Input == Topic.Ticks ? null : partition);
        context.Publisher.Send(output, target, headers);
        context.Metrics.Published(output);
        Pipeline.Published(output);
        if (output.Topic == Topic.Parameters)
        {
            Keeper?.Saw(output.Key!, output.Message.Encode());
        }
    }
}
