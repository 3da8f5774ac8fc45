using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>
/// Keeps the symbols of a stage that follows Filter in step with Filter's own. It drops repeated states, begins each
/// epoch afresh, and forgets a symbol once its epoch has ended.
/// </summary>
/// <param name="symbols">Where they are kept.</param>
/// <param name="begin">Makes what is kept for a symbol in an epoch. What it replaces is still in the store.</param>
/// <param name="forgotten">Is given what was kept for each symbol that is removed.</param>
internal sealed class EpochStore<T>(SymbolStore<T> symbols, Func<string, long, T> begin, Action<T>? forgotten = null)
    where T : class, IEpochState
{
    // Every real epoch comes after this one, so a symbol's first state begins afresh.
    private const long NoEpochYet = 0;

    public SymbolStore<T> Symbols => symbols;

    /// <summary>Gives a state to its symbol, and returns what comes of it. For a repeat that is null.</summary>
    public TResult? Step<TResult>(RegimeState state, Func<T, RegimeState, TResult> step)
        where TResult : class
    {
        var kept = EditInEpoch(state.Symbol, state.Epoch);
        if (kept is null || !state.Id.IsAfter(kept.Last))
        {
            return null;
        }

        var result = step(kept, state);
        ForgetIfEnded(state.Symbol, kept);
        return result;
    }

    /// <summary>What is kept for the symbol: begun afresh if the epoch is a newer one, and null if older.</summary>
    public T? EditInEpoch(string symbol, long epoch)
    {
        var known = symbols.Edit(symbol);
        if (known is not null && known.Last.Epoch >= epoch)
        {
            return known.Last.Epoch == epoch ? known : null;
        }

        var fresh = symbols.Put(symbol, begin(symbol, epoch));

        // The end of this epoch, or of a later one, may have been announced before its first state came.
        if (known?.EndsAt?.Epoch >= epoch)
        {
            fresh.EndsAt = known.EndsAt;
        }

        return fresh;
    }

    /// <summary>What is kept for the symbol in whichever epoch it is, or a blank for an unknown symbol.</summary>
    public T EditOrBlank(string symbol) => symbols.Edit(symbol) ?? symbols.Put(symbol, begin(symbol, NoEpochYet));

    /// <summary>
    /// Notes that an epoch has ended. The news comes on another topic and can overtake the epoch's last states, so the
    /// symbol is kept until they have come.
    /// </summary>
    public void End(string symbol, StateId last)
    {
        var kept = EditOrBlank(symbol);
        if (kept.Last.Epoch <= last.Epoch)
        {
            kept.EndsAt = last;
            ForgetIfEnded(symbol, kept);
        }
    }

    private void ForgetIfEnded(string symbol, T kept)
    {
        if (kept.EndsAt is not { } end)
        {
            return;
        }

        var hasHadLastState = !end.IsAfter(kept.Last);
        var hasNoStatesToAwait = end.Sequence == 0 && kept.Last.Sequence == 0;
        if (hasHadLastState || hasNoStatesToAwait)
        {
            symbols.Remove(symbol);
            forgotten?.Invoke(kept);
        }
    }
}
