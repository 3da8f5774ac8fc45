using RegimeMonitor.Analysis.Forecasting;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>What a stage that follows Filter keeps for one symbol.</summary>
internal interface IEpochState : IStorable
{
    /// <summary>The last state that it has taken in.</summary>
    StateId Last { get; }

    /// <summary>The last state of an epoch that a reset has ended, while that state is still on its way.</summary>
    StateId? EndsAt { get; set; }
}

/// <summary>Keeps a follower's symbols in step with Filter's: drops repeats, starts each epoch afresh, forgets ended ones.</summary>
/// <param name="symbols">Where they are kept.</param>
/// <param name="begin">Makes a symbol's state for an epoch. The one that it replaces is still in the store.</param>
/// <param name="forgotten">Told of each symbol that is removed.</param>
internal sealed class EpochStore<T>(
    SymbolStore<T> symbols,
    Func<string, long, T> begin,
    Action<string>? forgotten = null
)
    where T : class, IEpochState
{
    public SymbolStore<T> Symbols => symbols;

    /// <summary>Gives a state to its symbol, unless it is a repeat.</summary>
    public IEnumerable<OutputRecord> Observe(RegimeState state, Func<T, RegimeState, IEnumerable<OutputRecord>> observe)
    {
        if (InEpoch(state.Symbol, state.Epoch) is not { } known || !state.Id.IsAfter(known.Last))
        {
            return [];
        }

        var outputs = observe(known, state);
        ForgetIfEnded(state.Symbol, known);
        return outputs;
    }

    /// <summary>The symbol's state for editing, begun afresh if the epoch is newer, and none if it is older.</summary>
    public T? InEpoch(string symbol, long epoch)
    {
        var known = symbols.Edit(symbol);
        if (known is not null && known.Last.Epoch >= epoch)
        {
            return known.Last.Epoch == epoch ? known : null;
        }

        var fresh = symbols.Put(symbol, begin(symbol, epoch));
        fresh.EndsAt = known?.EndsAt is { } end && end.Epoch >= epoch ? end : null;
        return fresh;
    }

    /// <summary>The news can overtake the epoch's last states, which must still be treated as they would have been.</summary>
    public void End(string symbol, StateId last)
    {
        if (
            (symbols.Edit(symbol) ?? symbols.Put(symbol, begin(symbol, 0))) is var known
            && known.Last.Epoch <= last.Epoch
        )
        {
            known.EndsAt = last;
            ForgetIfEnded(symbol, known);
        }
    }

    private void ForgetIfEnded(string symbol, T known)
    {
        // An epoch that had no states has none to wait for.
        if (known.EndsAt is { } end && (!end.IsAfter(known.Last) || (end.Sequence == 0 && known.Last.Sequence == 0)))
        {
            symbols.Remove(symbol);
            forgotten?.Invoke(symbol);
        }
    }
}
