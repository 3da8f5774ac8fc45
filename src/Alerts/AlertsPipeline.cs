using System.Reactive.Linq;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>One partition's alerts, a pure function of its states and the rules, those about the feed aside.</summary>
internal sealed class AlertsPipeline : IPipeline
{
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMilliseconds(250);

    private readonly SymbolMetrics metrics;
    private readonly EpochStore<SymbolWatch> watches;
    private DateTime publishedAt;
    private DateTime sweptAt;

    public AlertsPipeline(Snapshot snapshot, BySymbol<AlertRules> rules, SymbolMetrics metrics)
    {
        this.metrics = metrics;
        var store = new SymbolStore<SymbolWatch>(snapshot, (symbol, reader) =>
            SymbolWatch.Read(reader, symbol, rules.For(symbol))
        );
        watches = new(
            store,
            (symbol, epoch) => Begin(symbol, epoch, rules.For(symbol), store.Find(symbol)),
            metrics.Remove
        );
        foreach (var watch in watches.Symbols.All)
        {
            Show(watch);
        }
    }

    public ISymbolStore Store => watches.Symbols;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs) =>
        Observable.Merge(
            inputs
                .OfType<Received>()
                .Where(record => record.Topic == Topic.States)
                .Do(record => publishedAt = record.Time)
                .States()
                .SelectMany(state => watches.Observe(state, Observe)),
            inputs.OfType<Pulse>().SelectMany(CheckFeeds),
            inputs.Adoptions().Effect(ShowAdoption),
            inputs.EndedEpochs().Effect(ended => watches.End(ended.Symbol, ended.Last))
        );

    public void Published(OutputRecord record) => metrics.Count((Alert)record.Message);

    public void Release()
    {
        foreach (var symbol in watches.Symbols.Symbols)
        {
            metrics.Remove(symbol);
        }
    }

    private static SymbolWatch Begin(string symbol, long epoch, AlertRules rules, SymbolWatch? former) =>
        new(symbol, epoch, rules) { Shown = former?.Shown, Feed = former?.Feed ?? new(symbol, rules) };

    private void Show(SymbolWatch watch) => metrics.Show(watch.Symbol, watch);

    private IEnumerable<OutputRecord> CheckFeeds(Pulse pulse)
    {
        // With a backlog, only the time up to the last state that was read is known to be silent.
        var now = pulse.IsBehind ? publishedAt : pulse.Now;
        if (now == default || (pulse.Now - sweptAt).Duration() < SweepInterval)
        {
            yield break;
        }

        sweptAt = pulse.Now;
        foreach (var watch in watches.Symbols.All)
        {
            if (watch.Feed.Check(watch.Last, now) is { } alert)
            {
                Show(watches.Symbols.Edit(watch.Symbol)!);
                yield return new OutputRecord(Topic.Alerts, alert.Symbol, alert);
            }
        }
    }

    private IEnumerable<OutputRecord> Observe(SymbolWatch watch, RegimeState state)
    {
        var alerts = watch.Observe(state);
        watch.Feed.Heard(state, publishedAt);
        Show(watch);
        return alerts.Select(alert => new OutputRecord(Topic.Alerts, alert.Symbol, alert));
    }

    /// <summary>After a backfill, a daily symbol's next state is a day away. Its fit already says where it stands.</summary>
    private void ShowAdoption(FitDocument adoption)
    {
        // An earlier epoch's states may still be to come, and must find their watch as it was.
        if (
            adoption.State is { } state
            && (watches.Symbols.Edit(state.Symbol) ?? watches.InEpoch(state.Symbol, 0)) is { } watch
            && watch.Shown?.Id.IsAfter(state.Id) != true
        )
        {
            watch.Shown = state;
            Show(watch);
        }
    }
}
