using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Alerts.Early;

/// <summary>
/// One symbol's early alerts, by which each is raised once. A preview can overtake any number of states, even those of
/// a new epoch, so there may be alerts of several bars.
/// </summary>
internal sealed class EarlyLedger(IEnumerable<EarlyAlert> stored)
{
    private readonly List<EarlyAlert> entries = [.. stored];

    public IReadOnlyList<EarlyAlert> Entries => entries;

    public bool HasDue => entries.Exists(entry => entry.Status == EarlyStatus.Due);

    public bool Has(Alert alert) => entries.Exists(entry => entry.Alert.Id == alert.Id);

    public void Put(Alert alert, EarlyStatus status)
    {
        entries.RemoveAll(entry => entry.Alert.Id == alert.Id);
        entries.Add(new EarlyAlert(alert, status));
    }

    /// <summary>The ids of the alerts that one bar has raised.</summary>
    public IEnumerable<string> RaisedIn(StateId bar) => Of(bar, EarlyStatus.Raised).Select(alert => alert.Id);

    /// <summary>Forgets the bars before a state, and decides on the entry that has waited for it.</summary>
    public void MoveTo(StateId state, bool isCalm)
    {
        if (entries.Count > 0)
        {
            Settle(state, isCalm);
        }
    }

    /// <summary>Gives the entries that are due, which from then on count as raised.</summary>
    public List<Alert> TakeDue()
    {
        var due = entries.Where(entry => entry.Status == EarlyStatus.Due).Select(entry => entry.Alert).ToList();
        due.ForEach(alert => Put(alert, EarlyStatus.Raised));
        return due;
    }

    private void Settle(StateId state, bool isCalm)
    {
        if (isCalm)
        {
            var nextBar = state with { Sequence = state.Sequence + 1 };
            Of(nextBar, EarlyStatus.Waiting).ForEach(alert => Put(alert, EarlyStatus.Due));
        }

        // An entry that is left waiting here is never raised, and goes with its bar.
        entries.RemoveAll(entry => state.IsAfter(entry.Alert.StateId));
    }

    private List<Alert> Of(StateId bar, EarlyStatus status) =>
        [.. entries.Where(entry => entry.Status == status && entry.Alert.StateId == bar).Select(entry => entry.Alert)];
}
