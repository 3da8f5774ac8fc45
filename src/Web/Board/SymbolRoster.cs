using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Web.Board;

/// <summary>
/// Which symbols are on the board, and how much history each may keep. It is used only under the board's lock.
/// </summary>
/// <param name="totalPoints">The points of history that all symbols share.</param>
internal sealed class SymbolRoster(int totalPoints)
{
    private readonly Dictionary<string, SymbolEntry> entries = [];

    // Topics are read in any order, so the states of an epoch can still arrive after the news of its end.
    private readonly Dictionary<string, long> endedEpochs = [];

    public IEnumerable<SymbolEntry> Entries => entries.Values;

    /// <summary>The points of history that one symbol may keep.</summary>
    public int HistoryShare => Math.Min(SymbolHistory.MostPoints, totalPoints / Math.Max(1, entries.Count));

    public SymbolEntry? Find(string symbol) => entries.GetValueOrDefault(symbol);

    /// <summary>Finds or adds the symbol's entry. Returns null for an epoch that has ended.</summary>
    public SymbolEntry? Open(string symbol, long epoch)
    {
        if (endedEpochs.TryGetValue(symbol, out var endedEpoch) && epoch <= endedEpoch)
        {
            return null;
        }

        return Find(symbol) ?? Add(symbol);
    }

    /// <summary>Removes the symbol, unless it shows a later epoch already. Then only its parameters go.</summary>
    public void EndEpoch(string symbol, StateId last)
    {
        endedEpochs[symbol] = last.Epoch;
        if (!entries.TryGetValue(symbol, out var entry))
        {
            return;
        }

        if (entry.IsAheadOf(last))
        {
            entry.ForgetParameters();
            return;
        }

        entries.Remove(symbol);

        // The next epoch's first preview may have come before this news, and before that epoch's states.
        if (entry.OpenBar is { } bar)
        {
            Open(symbol, bar.Place.Id.Epoch)?.Show(bar, entry.PreviewedAt);
        }
    }

    private SymbolEntry Add(string symbol)
    {
        var added = new SymbolEntry(symbol);
        entries[symbol] = added;

        // A history trims itself only when it gets a state. Quiet symbols must give up points too, so all histories
        // are trimmed whenever the number of symbols has doubled.
        if (int.IsPow2(entries.Count))
        {
            foreach (var entry in entries.Values)
            {
                entry.History.Trim(HistoryShare);
            }
        }

        return added;
    }
}
