using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Alerts.Early;

/// <summary>
/// Raises the alerts of one partition's open bars, each once. Previews come on a topic of their own, so they may be
/// repeated, and may be read before or after the states that were published around them.
/// </summary>
internal sealed class EarlyAlerts(EpochStore<SymbolWatch> watches, BySymbol<AlertRules> rules, RecentEndings endings)
{
    private readonly HashSet<string> symbolsWithDue =
    [
        .. watches.Symbols.All.Where(watch => watch.Early.HasDue).Select(watch => watch.Symbol),
    ];

    /// <summary>Whether <see cref="Judge"/> could raise anything for the preview.</summary>
    public bool MayRaise(PreviewGlance glance) => Crossings.AreLikely(glance, RulesOf(glance.Symbol));

    /// <summary>The alerts that a preview raises at once.</summary>
    public List<Alert> Judge(RegimeState preview)
    {
        List<Alert> raised = [];
        if (preview.History)
        {
            return raised;
        }

        if (Crossings.OfCte(preview) is { } breach && IsNew(breach))
        {
            Keep(breach, EarlyStatus.Raised);
            raised.Add(breach);
        }

        if (Crossings.OfEntry(preview, RulesOf(preview.Symbol)) is { } entry && IsNew(entry))
        {
            raised.AddRange(JudgeEntry(entry));
        }

        return raised;
    }

    /// <summary>Is called after each state, which may be the one that an entry has waited for.</summary>
    public void NoteIfDue(SymbolWatch watch)
    {
        if (watch.Early.HasDue)
        {
            symbolsWithDue.Add(watch.Symbol);
        }
    }

    /// <summary>
    /// The entries that have waited for a state. They must not be among that state's own alerts, which a replay has to
    /// number in the same way without any preview.
    /// </summary>
    public List<Alert> TakeDue()
    {
        List<Alert> due = [];
        foreach (var symbol in symbolsWithDue)
        {
            due.AddRange(watches.Symbols.Edit(symbol)?.Early.TakeDue() ?? []);
        }

        symbolsWithDue.Clear();
        return due;
    }

    /// <summary>Takes note of an alert that an earlier owner published, if it is an early one.</summary>
    public void Recall(Alert alert)
    {
        var isEarly = alert.Kind == AlertKind.EarlyCteBreach.Name || alert.Kind == AlertKind.EarlyEntry.Name;
        if (isEarly && Symbols.IsValid(alert.Symbol) && !IsOutdated(alert))
        {
            Keep(alert, EarlyStatus.Raised);
        }
    }

    /// <summary>Whether the symbol counts as calm is judged as of the state before the bar.</summary>
    private List<Alert> JudgeEntry(Alert entry)
    {
        var watch = watches.Symbols.Find(entry.Symbol);
        var isEpochBegun = watch?.Last.Epoch == entry.Epoch;
        var statesRead = isEpochBegun ? watch!.Last.Sequence : 0;
        if (entry.Sequence > statesRead + 1)
        {
            Keep(entry, EarlyStatus.Waiting);
            return [];
        }

        var isBarClosed = entry.Sequence <= statesRead;
        var isVolatile = isEpochBegun && watch!.IsVolatile;
        if (isBarClosed || isVolatile)
        {
            return [];
        }

        Keep(entry, EarlyStatus.Raised);
        return [entry];
    }

    private bool IsNew(Alert alert) =>
        !IsOutdated(alert) && watches.Symbols.Find(alert.Symbol)?.Early.Has(alert) != true;

    /// <summary>The last state's own bar still counts, since a restart reads that state before its previews.</summary>
    private bool IsOutdated(Alert alert)
    {
        var hasLaterState = watches.Symbols.Find(alert.Symbol)?.Last.IsAfter(alert.StateId) == true;
        return hasLaterState || endings.HasEnded(alert.Symbol, alert.Epoch);
    }

    /// <summary>The alert's epoch is not begun here, since states of an earlier one may still come.</summary>
    private void Keep(Alert alert, EarlyStatus status) => watches.EditOrBlank(alert.Symbol).Early.Put(alert, status);

    private AlertRules RulesOf(string symbol) => watches.Symbols.Find(symbol)?.Rules ?? rules.For(symbol);
}
