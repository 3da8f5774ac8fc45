using System.Diagnostics;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Filter.Steps;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Filter;

/// <summary>
/// Turns one partition of the journal into states, announcements of parameters, and rejections. These follow from the
/// journal and the settings alone, so a replay gives them again.
/// </summary>
internal sealed class FilterPipeline : IPipeline
{
    private readonly Epochs epochs;
    private readonly Redeliveries redeliveries;
    private readonly BarClock barClock;
    private Savepoint? savepoint;

    public FilterPipeline(Snapshot snapshot, Func<Watermark?> latestWatermark)
    {
        var shared = StoredFilterPartition.Of(snapshot);
        epochs = new Epochs(snapshot, shared.HighestEndedEpoch);
        redeliveries = shared.Redeliveries;
        barClock = new BarClock(latestWatermark, epochs);
    }

    public ISymbolStore Store => epochs.Store;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
        Observable.Merge(
            inputs.OfType<Received>().Decode(then: Follow),
            inputs.OfType<InputProgress>().SelectMany(barClock.CloseOverdue),
            inputs.OfType<InputLost>().Effect(loss => LostJournal.CarryOn(epochs, loss))
        );

    public byte[] SaveShared() => new StoredFilterPartition(epochs.HighestEnded, redeliveries).Encode();

    public void Undo(Received record)
    {
        if (savepoint is { } before && before.Record.Received == record)
        {
            before.Restore(epochs);
        }
    }

    private static IEnumerable<Outcome> Step(SymbolSlot symbol, JournalRecord record) =>
        record.Entry switch
        {
            TickArrived arrived => TickSteps.Accept(symbol, arrived, record),
            BarClosed closed => TickSteps.CloseBar(symbol, closed),
            TicksLost => TickSteps.NoteLoss(symbol),
            FitProposed proposal => ParameterSteps.Consider(symbol, proposal),
            FitDeclined declined => ParameterSteps.NoteDeclined(symbol, declined),
            ParametersPushed push => ParameterSteps.Push(symbol, push, record),
            ResetRequested reset => EpochSteps.Reset(symbol, reset, record),
            _ => throw new UnreachableException(),
        };

    private IObservable<OutputRecord> Follow(IObservable<JournalRecord> journal) =>
        journal
            .DropRedeliveries(redeliveries)
            .SpreadLosses(epochs)
            .Do(record => savepoint = Savepoint.Before(record, epochs.Store.Find(record.Symbol)))
            .ScanBySymbol(epochs, Step)
            .Publish(outcomes =>
                Observable.Merge(outcomes.ToStates(), outcomes.ToAnnouncements(), outcomes.ToRejections())
            );
}
