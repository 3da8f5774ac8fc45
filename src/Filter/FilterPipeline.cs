using System.Diagnostics;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.Previews;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Filter.Steps;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Filter;

/// <summary>
/// Turns one partition of the journal into states, announcements of parameters, and rejections. These follow from the
/// journal and the settings alone, so a replay gives them again. Previews go by the clock too, and change nothing.
/// </summary>
internal sealed class FilterPipeline : IPipeline
{
    private static readonly TimeSpan PreviewCheckInterval = TimeSpan.FromMilliseconds(10);

    private readonly Epochs epochs;
    private readonly Redeliveries redeliveries;
    private readonly PassedWatermarks watermarks;
    private readonly BackfillClock backfillClock;
    private readonly Previewer? previewer;
    private Savepoint? savepoint;

    public FilterPipeline(Snapshot snapshot, Func<Watermark?> latestWatermark, Func<Task> waitForRoom)
    {
        var shared = StoredFilterPartition.Of(snapshot);
        epochs = new Epochs(snapshot, shared.HighestEndedEpoch);
        redeliveries = shared.Redeliveries;
        watermarks = new PassedWatermarks(latestWatermark);
        backfillClock = new BackfillClock(epochs, waitForRoom);
        previewer = epochs.Settings.Symbols.All.Any(rules => rules.Previews is not null) ? new Previewer(epochs) : null;
    }

    public ISymbolStore Store => epochs.Store;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
        Observable.Merge(
            inputs.OfType<Received>().Decode(then: journal => Follow(journal, clock)),
            inputs.OfType<InputProgress>().Publish(rounds => KeepTime(rounds, clock)),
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
            SplitAnnounced announced => TickSteps.AnnounceSplit(symbol, announced, record),
            BackfillPart part => BackfillSteps.Gather(symbol, part, record),
            BackfillContinued => BackfillSteps.Continue(symbol),
            RequestAnswered => [],
            _ => throw new UnreachableException(),
        };

    private IObservable<OutputRecord> Follow(IObservable<JournalRecord> journal, IScheduler clock)
    {
        var entries = journal.DropRedeliveries(redeliveries).SpreadLosses(epochs).Do(NoteEntry);
        if (previewer is null)
        {
            return Derive(entries);
        }

        // A replay numbers an entry's outputs by their order, and may lack a preview. So that comes last.
        return entries.Publish(records =>
            Observable.Merge(
                Derive(records),
                records.Select(record => previewer.AfterEntry(record.Symbol, clock.UtcNow())).WhereNotNull()
            )
        );
    }

    private IObservable<OutputRecord> Derive(IObservable<JournalRecord> records) =>
        records
            .ScanBySymbol(epochs, Step)
            .Publish(outcomes =>
                Observable.Merge(
                    outcomes.ToStates(),
                    outcomes.ToAnnouncements(),
                    outcomes.ToRejections(),
                    outcomes.ToAnswers()
                )
            );

    private IObservable<OutputRecord> KeepTime(IObservable<InputProgress> rounds, IScheduler clock) =>
        Observable.Merge(
            rounds.Select(watermarks.Take).WhereNotNull().SelectMany(passed => StopWaiting(passed, clock.UtcNow())),
            rounds.Select(_ => backfillClock.AskForNextSlice()).WhereNotNull(),
            previewer is null
                ? Observable.Empty<OutputRecord>()
                : clock.Every(PreviewCheckInterval).SelectMany(previewer.Due)
        );

    private IEnumerable<OutputRecord> StopWaiting(Watermark passed, DateTime now) =>
        BarClock.CloseOverdue(epochs, passed).Concat(previewer?.AfterSilence(passed, now) ?? []);

    private void NoteEntry(JournalRecord record)
    {
        savepoint = Savepoint.Before(record, epochs.Store.Find(record.Symbol));
        backfillClock.Note(record);
    }
}
