using System.Diagnostics;
using System.Reactive.Disposables;
using System.Reactive.Subjects;
using System.Runtime.ExceptionServices;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>
/// Runs a pipeline on the caller's thread, and hands back what each input or move of the clock gave. An input that
/// throws gives a rejection, and the pipeline goes on. It would throw again after a restart, so stopping cures nothing.
/// </summary>
internal sealed class PipelineDriver : IDisposable
{
    // This stands in a rejection's source where no record is at fault.
    private const long NoOffset = -1;

    private readonly Subject<StageInput> inputs = new();
    private readonly LoopScheduler clock = new(DateTime.UtcNow);
    private readonly List<OutputRecord> outputs = [];
    private readonly SerialDisposable subscription = new();

    // This is what has ended the chain, until a new one takes its place.
    private Exception? fault;

    public PipelineDriver(IPipeline pipeline)
    {
        Pipeline = pipeline;
        Subscribe();
    }

    public IPipeline Pipeline { get; }

    /// <summary>The input's outputs. The list is reused by the next call.</summary>
    public IReadOnlyList<OutputRecord> Push(StageInput input)
    {
        outputs.Clear();
        inputs.OnNext(input);
        SetAsideIfFailed(input);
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
        SetAsideIfFailed(progress);
        return outputs;
    }

    public void Dispose()
    {
        subscription.Dispose();
        inputs.Dispose();
    }

    private static RecordSource SourceOf(StageInput input) =>
        input switch
        {
            Received record => record.Source,
            PublishedEarlier earlier => earlier.Record.Source,
            InputProgress progress => new RecordSource(progress.Topic, progress.Partition, NoOffset),
            InputLost loss => new RecordSource(loss.Topic, loss.Partition, NoOffset),
            _ => throw new UnreachableException(),
        };

    private void Subscribe() =>
        subscription.Disposable = Pipeline.Apply(inputs, clock).Subscribe(outputs.Add, error => fault = error);

    private void SetAsideIfFailed(StageInput input)
    {
        if (fault is not { } error)
        {
            return;
        }

        if (!Failures.IsFault(error))
        {
            ExceptionDispatchInfo.Throw(error);
        }

        fault = null;
        var record = input as Received;
        if (record is not null)
        {
            outputs.Clear();
            Pipeline.Undo(record);
        }

        var symbol = (error as SymbolException)?.Symbol ?? record?.Key;
        outputs.Add(OutputRecord.Rejected(Rejection.OfFault(error, symbol, SourceOf(input))));
        Subscribe();
    }
}
