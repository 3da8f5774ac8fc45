using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.Steps;

/// <summary>The two ways in which a symbol's epoch ends: an operator's reset, and a change of its settings.</summary>
internal static class EpochSteps
{
    public static IEnumerable<Outcome> Reset(SymbolSlot symbol, ResetRequested reset, JournalRecord record)
    {
        if (symbol.Current is not { } old)
        {
            var refusal = new Refusal(RejectionReasons.UnknownSymbol, "there is no such symbol to reset");
            yield return new Refused(symbol.Name, refusal, record.Received.Source);
            yield break;
        }

        yield return End(symbol, old);
        if (reset.Remove)
        {
            yield break;
        }

        // Fitted parameters are dropped, since they have seen the returns that a backfill will now send again.
        // Pinned ones are the operator's choice, and carry over.
        var fresh = symbol.Begin(record.Received);
        if (old.SuitsRules && old.States is { IsPinned: true, Parameters: { } pinned })
        {
            yield return ParameterSteps.Adopt(fresh, pinned, pin: true);
        }
    }

    /// <summary>
    /// Returns of another length, or of other members, are another series. Neither the recent returns nor the
    /// parameters suit that, so the epoch ends.
    /// </summary>
    public static EpochOver? EndIfSeriesChanged(SymbolSlot symbol) =>
        symbol.Current is { SuitsRules: false } old ? End(symbol, old) : null;

    private static EpochOver End(SymbolSlot symbol, SymbolFilter old)
    {
        symbol.End(old.Last);
        return new EpochOver(symbol.Name, old.Last);
    }
}
