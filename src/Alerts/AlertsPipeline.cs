using System.Reactive.Concurrency;
using System.Reactive.Linq;
using RegimeMonitor.Alerts.Early;
using RegimeMonitor.Alerts.Metrics;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>
/// Raises the alerts of one partition. Those about states follow from the states and the rules alone, so a replay gives
/// them again. Those about an open bar follow from previews, and those about a silent feed go by the clock.
/// </summary>
internal sealed class AlertsPipeline : IPipeline
{
    private static readonly TimeSpan FeedCheckInterval = TimeSpan.FromMilliseconds(250);

    private readonly BySymbol<AlertRules> rules;
    private readonly SymbolMetrics metrics;
    private readonly EpochStore<SymbolWatch> watches;
    private readonly RecentEndings endings;
    private readonly EarlyAlerts early;

    // The replay after an upgrade has to derive the alerts that the former release did, and no others.
    private readonly bool replaysFormat1;

    // When Filter published the last state that has been read.
    private DateTime lastPublishedAt;

    public AlertsPipeline(Snapshot snapshot, BySymbol<AlertRules> rules, SymbolMetrics metrics)
    {
        this.rules = rules;
        this.metrics = metrics;
        watches = new EpochStore<SymbolWatch>(new SymbolStore<SymbolWatch>(snapshot, Read), Begin, Forget);
        endings = RecentEndings.Decode(snapshot.Shared);
        early = new EarlyAlerts(watches, rules, endings);
        replaysFormat1 = snapshot.Format == 1;
        foreach (var watch in watches.Symbols.All)
        {
            metrics.Show(watch);
        }
    }

    public ISymbolStore Store => watches.Symbols;

    public IObservable<OutputRecord> Apply(IObservable<StageInput> inputs, IScheduler clock) =>
        Observable.Merge(
            inputs.From(Topic.States).Do(record => lastPublishedAt = record.Time).States(then: AlertsOnStates),
            inputs.Previews(wanted: early.MayRaise, then: AlertsOnPreviews),
            inputs.OfType<InputProgress>().SelectMany(_ => early.TakeDue()).Select(ToRecord),
            AlertsOfEarlierOwners(inputs).Effect(early.Recall),
            AlertsOnSilence(inputs, clock).Select(ToRecord),
            inputs.Adoptions(ShowAdoption),
            inputs.EndedEpochs().Effect(ended => End(ended.Symbol, ended.Last))
        );

    public byte[] SaveShared() => endings.Encode();

    public void Published(OutputRecord record)
    {
        if (record.Message is Alert alert)
        {
            metrics.Count(alert);
        }
    }

    public void Release()
    {
        foreach (var watch in watches.Symbols.All)
        {
            metrics.Remove(watch.Symbol);
        }
    }

    private static OutputRecord ToRecord(Alert alert) => new(Topic.Alerts, alert.Symbol, alert);

    private static IObservable<Alert> AlertsOfEarlierOwners(IObservable<StageInput> inputs) =>
        inputs.OfType<PublishedEarlier>().Select(earlier => Alert.TryDecode(earlier.Record.Value)).WhereNotNull();

    private IObservable<OutputRecord> AlertsOnStates(IObservable<RegimeState> states) =>
        states.ScanBySymbol(watches, Judge).SelectMany(alerts => alerts).Select(ToRecord);

    private IObservable<OutputRecord> AlertsOnPreviews(IObservable<RegimeState> previews) =>
        previews.SelectMany(JudgePreview).Select(ToRecord);

    private IObservable<Alert> AlertsOnSilence(IObservable<StageInput> inputs, IScheduler clock) =>
        clock
            .Every(FeedCheckInterval)
            .WithLatestFrom(inputs.OfType<InputProgress>(), ReadThrough)
            .Where(time => time != default)
            .SelectMany(now => watches.Symbols.Sweep(watch => CheckFeed(watch, now)));

    /// <summary>The time up to which every state has been read. A backlog must not be taken for silence.</summary>
    private DateTime ReadThrough(DateTime now, InputProgress progress) => progress.IsBehind ? lastPublishedAt : now;

    private List<Alert> Judge(SymbolWatch watch, RegimeState state)
    {
        var alerts = replaysFormat1 ? watch.ObserveAsFormat1(state) : watch.Observe(state);
        early.NoteIfDue(watch);
        watch.Feed.Heard(state, lastPublishedAt);
        metrics.Show(watch);
        return alerts;
    }

    private List<Alert> JudgePreview(RegimeState preview)
    {
        var alerts = early.Judge(preview);

        // In its first bar a symbol has had no state, and so has no counters yet.
        if (alerts.Count > 0 && watches.Symbols.Find(preview.Symbol) is { } watch)
        {
            metrics.Show(watch);
        }

        return alerts;
    }

    private Alert? CheckFeed(SymbolWatch watch, DateTime now)
    {
        var alert = watch.Feed.Check(watch.Last, now);
        if (alert is not null)
        {
            // The next checkpoint must save that the alert was raised.
            watches.Symbols.Edit(watch.Symbol);
            metrics.Show(watch);
        }

        return alert;
    }

    /// <summary>After a backfill, a daily symbol's next state is a day away. Its fit says where it stands.</summary>
    private void ShowAdoption(FitDocument adoption)
    {
        if (adoption.State is not { } state)
        {
            return;
        }

        // The adoption's epoch is not begun here, since states of an earlier one may still be on their way.
        var watch = watches.EditOrBlank(state.Symbol);
        if (watch.Shown is null || !watch.Shown.Id.IsAfter(state.Id))
        {
            watch.Shown = state;
            metrics.Show(watch);
        }
    }

    private void End(string symbol, StateId last)
    {
        endings.Add(symbol, last.Epoch, wasLive: watches.Symbols.Find(symbol)?.Feed.IsExpected == true);
        watches.End(symbol, last);
    }

    /// <summary>The early alerts of a later epoch outlive the one that has ended.</summary>
    private void Forget(SymbolWatch ended)
    {
        metrics.Remove(ended.Symbol);
        foreach (var (alert, status) in ended.Early.Entries.Where(entry => entry.Alert.Epoch > ended.EndsAt?.Epoch))
        {
            watches.EditOrBlank(ended.Symbol).Early.Put(alert, status);
        }
    }

    private SymbolWatch Read(string symbol, BinaryReader reader) => SymbolWatch.Read(reader, symbol, rules.For(symbol));

    private SymbolWatch Begin(string symbol, long epoch)
    {
        var watch = watches.Symbols.Find(symbol)?.InNewEpoch(epoch)
            ?? new SymbolWatch(symbol, epoch, rules.For(symbol));

        // A blank, whose epoch has ended or is not known yet, may be all that is left of a symbol that was removed.
        watch.Feed.IsAwaited = watch.Feed.IsExpected || (endings.WasLive(symbol) && !endings.HasEnded(symbol, epoch));
        return watch;
    }
}
