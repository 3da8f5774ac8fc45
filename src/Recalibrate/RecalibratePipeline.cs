using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Recalibrate;

/// <summary>
/// Keeps a window of returns for each symbol of one partition, has each window fitted when it is due, and sends the
/// results to Filter through the journal.
/// </summary>
internal sealed class RecalibratePipeline : IPipeline
{
    // A window can also become due with no new return: by its age, or when its backfill goes quiet.
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMilliseconds(500);

    private readonly EpochStore<SymbolWindow> windows;
    private readonly Fitter fitter;

    public RecalibratePipeline(Snapshot snapshot, BySymbol<RefitPolicy> policies, Fitter fitter)
    {
        this.fitter = fitter;
        windows = new EpochStore<SymbolWindow>(new SymbolStore<SymbolWindow>(snapshot, Read), Begin);

        SymbolWindow Read(string symbol, BinaryReader reader) =>
            SymbolWindow.Read(reader, symbol, policies.For(symbol));
        SymbolWindow Begin(string symbol, long epoch) => new(symbol, epoch, policies.For(symbol));
    }

    public ISymbolStore Store => windows.Symbols;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
        Observable.Merge(
            inputs.StatesWithoutFigures(then: states =>
                WindowsToCheck(states, clock)
                    .Where(window => window.IsDue(clock.UtcNow()))
                    .SelectMany(window => FitWhileDue(window, clock))
                    .Select(ToJournal)
            ),
            inputs.Adoptions(NoteAdoption),
            inputs.EndedEpochs().Effect(ended => windows.End(ended.Symbol, ended.Last))
        );

    /// <summary>A refused fit is told of too, so that a warming symbol or a waiting backfill can say why.</summary>
    private static OutputRecord ToJournal(FinishedFit finished)
    {
        var (window, request, outcome) = finished;
        JournalEntry entry = outcome.Fit is { } fit
            ? new FitProposed(fit, request.Last)
            : new FitDeclined(outcome.Reason!, request.Last);
        return new OutputRecord(Topic.Journal, window.Symbol, entry);
    }

    /// <summary>Each window as it gains a return, and all of them at each sweep.</summary>
    private IObservable<SymbolWindow> WindowsToCheck(IObservable<RegimeState> states, IScheduler clock)
    {
        var grown = states.ScanBySymbol(windows, Grow);
        var swept = clock.Every(SweepInterval).SelectMany(_ => windows.Symbols.All);
        return grown.Merge(swept);

        SymbolWindow Grow(SymbolWindow window, RegimeState state)
        {
            window.Add(state, clock.UtcNow());
            return window;
        }
    }

    /// <summary>Enough returns may come during one fit to make the next one due.</summary>
    private IObservable<FinishedFit> FitWhileDue(SymbolWindow window, IScheduler clock) =>
        Observable
            .While(
                () => IsCurrent(window) && window.IsDue(clock.UtcNow()),
                fitter
                    .Fit(window)
                    .ObserveOn(clock)
                    .Where(_ => IsCurrent(window))
                    .Do(finished => NoteAttempt(finished, clock.UtcNow()))
            )
            .Finally(window.DropFit);

    /// <summary>A reset may have replaced or removed the window while it was being fitted.</summary>
    private bool IsCurrent(SymbolWindow window) => windows.Symbols.Find(window.Symbol) == window;

    private void NoteAttempt(FinishedFit finished, DateTime now) =>
        windows.Symbols.Edit(finished.Window.Symbol)?.EndFit(finished.Request, finished.Outcome, now);

    private void NoteAdoption(FitDocument adoption) =>
        windows.EditInEpoch(adoption.Symbol!, adoption.Epoch!.Value)?.Adopted(adoption);
}
