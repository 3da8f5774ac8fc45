using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Filter.Journal;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Filter.Steps;

/// <summary>How a symbol's epoch ends: by an operator's reset or backfill, or by a change of its settings.</summary>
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

        var fresh = symbol.Begin(record.Received);
        if (ParameterSteps.CarryOverPinned(old, fresh) is { } adopted)
        {
            yield return adopted;
        }
    }

    /// <summary>
    /// Returns of another length, or of other members, are another series. Neither the recent returns nor the
    /// parameters suit that, so the epoch ends.
    /// </summary>
    public static EpochOver? EndIfSeriesChanged(SymbolSlot symbol) =>
        symbol.Current is { SuitsRules: false } old ? End(symbol, old) : null;

    public static EpochOver End(SymbolSlot symbol, SymbolFilter old)
    {
        symbol.End(old.Last);
        return new EpochOver(symbol.Name, old.Last) { BackfillCutShort = old.Backlog?.Request };
    }
}
