using System.Reactive.Subjects;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>Pushes inputs through a pipeline on the caller's thread.</summary>
internal sealed class PipelineDriver : IDisposable
{
    private readonly Subject<StageInput> inputs = new();
    private readonly List<OutputRecord> outputs = [];
    private readonly IDisposable subscription;

    public PipelineDriver(IPipeline pipeline)
    {
        Pipeline = pipeline;

        // Bad input travels as a value, so an error is a fault. With no handler for it, Push throws it.
        subscription = pipeline.Apply(inputs).Subscribe(outputs.Add);
    }

    public IPipeline Pipeline { get; }

    /// <summary>The input's outputs. The list is reused by the next call.</summary>
    public IReadOnlyList<OutputRecord> Push(StageInput input)
    {
        outputs.Clear();
        inputs.OnNext(input);
        return outputs;
    }

    public IReadOnlyList<OutputRecord> Advance(DateTime now, InputProgress progress) =>
        Push(
            new Pulse(now)
            {
                IsBehind = progress.IsBehind,
                Partition = progress.Partition,
                Position = progress.Position,
            }
        );

    public void Dispose()
    {
        subscription.Dispose();
        inputs.Dispose();
    }
}
