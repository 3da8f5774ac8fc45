using System.Collections.Concurrent;
using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Recalibrate;

/// <summary>Keeps one partition's windows, hands those that are due to the fitting threads, and journals what comes back.</summary>
internal sealed class RecalibratePipeline(RecalibrateStage stage, Snapshot snapshot) : IPipeline
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMilliseconds(500);

    private readonly EpochStore<SymbolWindow> windows = new(
        new SymbolStore<SymbolWindow>(snapshot, (symbol, reader) =>
            SymbolWindow.Read(reader, symbol, stage.Policies.For(symbol))
        ),
        (symbol, epoch) => new SymbolWindow(symbol, epoch, stage.Policies.For(symbol))
    );

    private readonly ConcurrentQueue<(SymbolWindow Window, FitRequest Request, FitOutcome Outcome)> finished = [];
    private volatile bool isReleased;
    private DateTime now = DateTime.UtcNow;
    private DateTime sweptAt;

    public ISymbolStore Store => windows.Symbols;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs) =>
        Observable.Merge(
            inputs.StatesWithoutFigures().SelectMany(state => windows.Observe(state, Add)),
            inputs
                .Adoptions()
                .Effect(adoption => windows.InEpoch(adoption.Symbol!, adoption.Epoch!.Value)?.Adopted(adoption)),
            inputs.EndedEpochs().Effect(ended => windows.End(ended.Symbol, ended.Last)),
            inputs.OfType<Pulse>().SelectMany(OnPulse)
        );

    public void Release() => isReleased = true;

    private IEnumerable<OutputRecord> Add(SymbolWindow window, RegimeState state)
    {
        window.Add(state, now);
        FitIfDue(window);
        return [];
    }

    private IEnumerable<OutputRecord> OnPulse(Pulse pulse)
    {
        now = pulse.Now;
        while (finished.TryDequeue(out var result))
        {
            var (window, through, outcome) = (result.Window, result.Request.Last, result.Outcome);
            if (windows.Symbols.Edit(window.Symbol) != window)
            {
                continue;
            }

            window.Attempted(result.Request, outcome, now);
            if (outcome.Fit is not null || !window.HasParameters)
            {
                yield return new OutputRecord(
                    Topic.Journal,
                    window.Symbol,
                    outcome.Fit is { } fit ? new FitProposed(fit, through) : new FitDeclined(outcome.Reason!, through)
                );
            }

            FitIfDue(window);
        }

        if ((now - sweptAt).Duration() >= SweepInterval)
        {
            sweptAt = now;
            foreach (var window in windows.Symbols.All)
            {
                FitIfDue(window);
            }
        }
    }

    private void FitIfDue(SymbolWindow window)
    {
        if (!window.IsDue(now))
        {
            return;
        }

        window.IsFitting = true;
        stage.Pending.Inc();
        stage.Schedule(() =>
        {
            if (!isReleased && window.Request() is var request)
            {
                finished.Enqueue((window, request, stage.Fit(window.Symbol, request)));
            }

            stage.Pending.Dec();
        });
    }
}
