using System.Reactive.Subjects;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>Runs a pipeline on the caller's thread, and hands back what each input or move of the clock gave.</summary>
internal sealed class PipelineDriver : IDisposable
{
    private readonly Subject<StageInput> inputs = new();
    private readonly LoopScheduler clock = new(DateTime.UtcNow);
    private readonly List<OutputRecord> outputs = [];
    private readonly IDisposable subscription;

    public PipelineDriver(IPipeline pipeline)
    {
        Pipeline = pipeline;

        // Bad input travels as a value, so an error is a fault. With no handler for it, the caller gets the exception.
        subscription = pipeline.Apply(inputs, clock).Subscribe(outputs.Add);
    }

    public IPipeline Pipeline { get; }

    /// <summary>The input's outputs. The list is reused by the next call.</summary>
    public IReadOnlyList<OutputRecord> Push(StageInput input)
    {
        outputs.Clear();
        inputs.OnNext(input);
        return outputs;
    }

    /// <summary>
    /// Tells the pipeline how far its input has been read, and then runs its work that is due. The list of outputs is
    /// reused by the next call.
    /// </summary>
    public IReadOnlyList<OutputRecord> Advance(DateTime now, InputProgress progress)
    {
        outputs.Clear();
        inputs.OnNext(progress);
        clock.MoveTo(now);
        return outputs;
    }

    public void Dispose()
    {
        subscription.Dispose();
        inputs.Dispose();
    }
}
