using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Stages.Tests;

/// <summary>Pipes records through one partition of a stage, with no broker.</summary>
internal sealed class Bench(IStage first) : IDisposable
{
    private const long Timestamp = 1_700_000_000_000;

    private IStage stage = first;
    private PipelineDriver driver = new(first.Open(Snapshot.Empty(first.Settings)));
    private long offset;

    /// <summary>When every record is said to have been written.</summary>
    public static DateTime RecordTime { get; } = DateTime.UnixEpoch.AddMilliseconds(Timestamp);

    public List<OutputRecord> Outputs { get; } = [];

    public long TicksArrived { get; private set; }

    public ISymbolStore Store => driver.Pipeline.Store!;

    public List<T> All<T>() => [.. Outputs.Select(output => output.Message).OfType<T>()];

    public void Push(StageInput input) => Publish(driver.Push(input));

    public void Push(Topic topic, string? key, IMessage message)
    {
        var source = new RecordSource($"{topic}", Partition: 0, offset);
        offset++;
        Push(new Received(topic, source, Timestamp, key, message.Encode()) { Ended = message as EpochEnded });
    }

    /// <summary>Journals a tick as Ingest would, from the record after the last tick's unless one is named.</summary>
    public void Arrive(Tick tick, long? fromOffset = null)
    {
        var source = new RecordSource("ticks", Partition: 0, fromOffset ?? TicksArrived);
        TicksArrived++;
        Push(Topic.Journal, tick.Symbol, new TickArrived(tick, source, SourceTimestamp: 1));
    }

    /// <summary>Sets the pipeline's clock, as the loop does between records.</summary>
    public void Advance(DateTime now, long position = 0, bool isBehind = false) =>
        Publish(driver.Advance(now, new InputProgress("input", Partition: 0, position, isBehind)));

    /// <summary>Carries on in a new pipeline, from nothing but what a checkpoint holds.</summary>
    public void Restart(IStage? changed = null)
    {
        stage = changed ?? stage;
        var snapshot = Snapshot.Of(driver.Pipeline, stage.Settings);
        Dispose();
        driver = new PipelineDriver(stage.Open(snapshot));
    }

    public void Dispose()
    {
        driver.Pipeline.Release();
        driver.Dispose();
    }

    private void Publish(IEnumerable<OutputRecord> outputs)
    {
        foreach (var output in outputs)
        {
            Outputs.Add(output);
            driver.Pipeline.Published(output);
        }
    }
}
