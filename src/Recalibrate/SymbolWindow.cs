using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Recalibrate;

/// <summary>
/// One symbol's latest returns during one epoch, and the parameters that a fit of them would replace. Only
/// <see cref="Request"/> may be called from a fitting thread.
/// </summary>
internal sealed class SymbolWindow(string symbol, long epoch, RefitPolicy policy) : IEpochState
{
    // It guards what Request reads against changes from the polling thread.
    private readonly Lock gate = new();

    private RefitTiming timing = new(policy);
    private ReturnWindow returns = new();
    private Bar? bar;

    // The basket whose columns the returns have. After a change of settings, it differs until the next return comes.
    private Basket? basket = policy.Model.Basket;

    private FitDocument? inForce;
    private bool isPinned;
    private bool isFitting;
    private bool endsWithSuspect;

    public string Symbol => symbol;

    public StateId Last { get; private set; } = new(epoch, Sequence: 0);

    public StateId? EndsAt { get; set; }

    public bool HasParameters => inForce is not null;

    /// <summary>The returns that a fit would use. A suspect one is left out until the next has borne it out.</summary>
    public Observation[] Returns => endsWithSuspect ? returns.ToArray()[..^1] : returns.ToArray();

    private int TrustedCount => endsWithSuspect ? returns.Count - 1 : returns.Count;

    private bool HasColumnsOfSettings => Basket.HaveSameColumns(basket, policy.Model.Basket);

    public static SymbolWindow Read(BinaryReader reader, string symbol, RefitPolicy policy)
    {
        var stored = StoredWindow.Read(symbol, reader);
        stored.Returns.Trim(policy.Window ?? RefitPolicy.MaxWindow);
        return new SymbolWindow(symbol, stored.Last.Epoch, policy)
        {
            Last = stored.Last,
            EndsAt = stored.EndsAt,
            timing = RefitTiming.Restore(stored, policy),
            returns = stored.Returns,
            bar = stored.Bar,
            basket = stored.Basket,
            inForce = stored.InForce,
            isPinned = stored.IsPinned,
            endsWithSuspect = stored.EndsWithSuspect,
        };
    }

    public void Add(RegimeState state, DateTime now)
    {
        lock (gate)
        {
            if (!HasColumnsOfSettings)
            {
                returns = new ReturnWindow();
            }

            basket = policy.Model.Basket;
            var keep = policy.Keep(returns.Count, returns.SpanTo(state.Time));
            returns.AddOrHeal(state.ToObservation(basket), state.Heals(Last), keep);

            endsWithSuspect = state.Suspect;
            Last = state.Id;
            bar = state.Bar;
        }

        timing.Heard(state, now);
    }

    /// <summary>Takes note of the parameters that Filter has put in force.</summary>
    public void Adopted(FitDocument adoption)
    {
        // Filter would ignore a fit that is no newer than the push which ended a pin.
        var endsPin = isPinned && adoption.Pinned != true;
        if (endsPin && adoption.FromSequence is { } from)
        {
            timing.CountFrom(from - 1);
        }

        lock (gate)
        {
            inForce = adoption.Bare with { Fit = null };
            isPinned = adoption.Pinned == true;
        }
    }

    public bool IsDue(DateTime now)
    {
        var canBeFitted = !isFitting && !isPinned && TrustedCount >= policy.MinReturns;
        return timing.IsDue(Last.Sequence, HasParameters, now) && canBeFitted;
    }

    /// <summary>The window is not due again until <see cref="EndFit"/>.</summary>
    public void BeginFit() => isFitting = true;

    /// <summary>No result will come, as when another symbol's record has thrown and ended the chain.</summary>
    public void DropFit() => isFitting = false;

    public void EndFit(FitRequest request, FitOutcome outcome, DateTime now)
    {
        isFitting = false;
        timing.Attempted(request, outcome, now);
    }

    /// <summary>A copy of all that a fit of the window needs.</summary>
    public FitRequest Request()
    {
        lock (gate)
        {
            var options = policy.Model with
            {
                Basket = HasColumnsOfSettings ? policy.Model.Basket : basket,
                FromPreviousOnly = timing.CanClimbFromPrevious(Last.Sequence, returns.Count),
            };
            return new FitRequest(Reweighted(options.Basket), bar, Last, options, inForce?.Parameters);
        }
    }

    public void Write(BinaryWriter writer)
    {
        var stored = new StoredWindow(symbol)
        {
            Last = Last,
            EndsAt = EndsAt,
            IsPinned = isPinned,
            AttemptedThrough = timing.AttemptedThrough,
            AttemptedAt = timing.AttemptedAt,
            BackfilledThrough = timing.BackfilledThrough,
            InForce = inForce,
            Bar = bar,
            Basket = basket,
            Returns = returns,
            EndsWithSuspect = endsWithSuspect,
        };
        stored.Write(writer);
    }

    /// <summary>A basket's returns are fitted under its present weights, whatever they were at the time.</summary>
    private Observation[] Reweighted(Basket? present) =>
        present is null
            ? Returns
            : Array.ConvertAll(Returns, row => present.Observe(row.Time, row.Members, row.Factors));
}
