using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Stages.Tests;

/// <summary>Pipes records through one partition of a stage, with no broker.</summary>
internal sealed class Bench(IStage first) : IDisposable
{
    private IStage stage = first;
    private PipelineDriver driver = new(first.Open(Snapshot.Empty(first.Settings)));
    private long offset;

    public List<OutputRecord> Outputs { get; } = [];

    public ISymbolStore Store => driver.Pipeline.Store!;

    public List<T> All<T>() => [.. Outputs.Select(output => output.Message).OfType<T>()];

    public void Push(StageInput input)
    {
        foreach (var output in driver.Push(input))
        {
            Outputs.Add(output);
            driver.Pipeline.Published(output);
        }
    }

    public void Push(Topic topic, string? key, IMessage message) =>
        Push(
            new Received(topic, new RecordSource($"{topic}", 0, offset++), 1_700_000_000_000, key, message.Encode())
            {
                Ended = message as EpochEnded,
            }
        );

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
}
