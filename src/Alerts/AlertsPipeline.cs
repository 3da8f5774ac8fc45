using System.Reactive.Linq;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>One partition's alerts, a pure function of its states and the rules.</summary>
internal sealed class AlertsPipeline : IPipeline
{
    private readonly SymbolMetrics metrics;
    private readonly EpochStore<SymbolWatch> watches;

    public AlertsPipeline(Snapshot snapshot, BySymbol<AlertRules> rules, SymbolMetrics metrics)
    {
        this.metrics = metrics;
        var store = new SymbolStore<SymbolWatch>(snapshot, (symbol, reader) => SymbolWatch.Read(reader, symbol, rules.For(symbol)));
        watches = new(store, (symbol, epoch) => new SymbolWatch(symbol, epoch, rules.For(symbol)) { Shown = store.Find(symbol)?.Shown }, metrics.Remove);
        foreach (var watch in watches.Symbols.All)
        {
            metrics.Show(watch.Symbol, watch.Shown);
        }
    }

    public ISymbolStore Store => watches.Symbols;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs) => Observable.Merge(
        inputs.States().SelectMany(state => watches.Observe(state, Observe)),
        inputs.Adoptions().Effect(ShowAdoption),
        inputs.EndedEpochs().Effect(ended => watches.End(ended.Symbol, ended.Last)));

    public void Published(OutputRecord record) => metrics.Count((Alert)record.Message);

    public void Release()
    {
        foreach (var symbol in watches.Symbols.Symbols)
        {
            metrics.Remove(symbol);
        }
    }

    private IEnumerable<OutputRecord> Observe(SymbolWatch watch, RegimeState state)
    {
        var alerts = watch.Observe(state);
        metrics.Show(watch.Symbol, watch.Shown);
        return alerts.Select(alert => new OutputRecord(Topic.Alerts, alert.Symbol, alert));
    }

    /// <summary>After a backfill, a daily symbol's next state is a day away. Its fit already says where it stands.</summary>
    private void ShowAdoption(FitDocument adoption)
    {
        // An earlier epoch's states may still be to come, and must find their watch as it was.
        if (adoption.State is { } state
            && (watches.Symbols.Edit(state.Symbol) ?? watches.InEpoch(state.Symbol, 0)) is { } watch
            && watch.Shown?.Id.IsAfter(state.Id) != true)
        {
            metrics.Show(state.Symbol, watch.Shown = state);
        }
    }
}
