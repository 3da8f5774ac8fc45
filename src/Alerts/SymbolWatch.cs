using RegimeMonitor.Alerts.Early;
using RegimeMonitor.Alerts.Triggers;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Alerts;

/// <summary>One symbol's triggers during one epoch, and the state that its gauges show.</summary>
internal sealed class SymbolWatch(string symbol, long epoch, AlertRules rules) : IEpochState
{
    private VolatilityTrigger volatility = new(rules);
    private DriftTrigger drift = new(new Calibration());
    private LimitTrigger limit = new(rules);
    private StuckTrigger stuck = new();
    private BeforeSuspect? beforeSuspect;

    public string Symbol => symbol;

    public AlertRules Rules => rules;

    public StateId Last { get; private set; } = new(epoch, Sequence: 0);

    public StateId? EndsAt { get; set; }

    /// <summary>What the gauges show. An adoption can set it too, so no alert may depend on it.</summary>
    public RegimeState? Shown { get; set; }

    public FeedTrigger Feed { get; private init; } = new(symbol, rules);

    public EarlyLedger Early { get; private init; } = new(stored: []);

    public bool IsVolatile => volatility.IsVolatile;

    public Calibration Calibration => drift.Calibration;

    public static SymbolWatch Read(BinaryReader reader, string symbol, AlertRules rules)
    {
        var stored = StoredWatch.Read(symbol, reader);
        return new SymbolWatch(symbol, stored.Last.Epoch, rules)
        {
            Last = stored.Last,
            EndsAt = stored.EndsAt,
            Shown = stored.Shown,
            volatility = new VolatilityTrigger(rules, stored.IsVolatile),
            drift = new DriftTrigger(stored.Calibration, stored.IsDrifting),
            limit = new LimitTrigger(rules, stored.IsPastLimit),
            Feed = new FeedTrigger(symbol, rules, stored.IsLive, stored.StaleAfter) { IsAwaited = stored.IsAwaited },
            stuck = new StuckTrigger(stored.ZeroRuns),
            beforeSuspect = stored.BeforeSuspect,
            Early = new EarlyLedger(stored.Early),
        };
    }

    /// <summary>
    /// A reset changes neither whether the feed is stale nor what the gauges last showed. Previews of the new epoch may
    /// have raised early alerts already.
    /// </summary>
    public SymbolWatch InNewEpoch(long newEpoch) =>
        new(symbol, newEpoch, rules)
        {
            Shown = Shown,
            Feed = Feed,
            Early = Early,
        };

    /// <summary>Takes in the next state, and gives the alerts that it raises.</summary>
    public List<Alert> Observe(RegimeState state)
    {
        var raised = state.Healed ? Heal(state) : Judge(state);
        MoveTo(state);
        return raised;
    }

    /// <summary>As the release that wrote format 1 did, which knew of no stuck price and no healing.</summary>
    public List<Alert> ObserveAsFormat1(RegimeState state)
    {
        var raised = CheckFigures(state with { Healed = false });
        MoveTo(state);
        return raised;
    }

    public void Write(BinaryWriter writer)
    {
        var stored = new StoredWatch(symbol)
        {
            Last = Last,
            EndsAt = EndsAt,
            IsVolatile = volatility.IsVolatile,
            IsPastLimit = limit.IsPastLimit,
            IsDrifting = drift.IsDrifting,
            Calibration = Calibration,
            IsLive = Feed.IsLive,
            IsAwaited = Feed.IsAwaited,
            StaleAfter = Feed.StaleAfter,
            Shown = Shown,
            ZeroRuns = stuck.Runs,
            BeforeSuspect = beforeSuspect,
            Early = Early.Entries,
        };
        stored.Write(writer);
    }

    private static void AddIfRaised(List<Alert> raised, Alert? alert, RegimeState state)
    {
        if (alert is not null)
        {
            raised.Add(Suspicion.Note(alert, state));
        }
    }

    private List<Alert> Judge(RegimeState state)
    {
        var before = state.Suspect ? new BeforeSuspect(IsVolatile, limit.IsPastLimit, drift.IsDrifting) : null;
        var raised = CheckFigures(state);
        AddIfRaised(raised, stuck.Check(state), state);
        beforeSuspect = before is null ? null : before with { Raised = raised.ConvertAll(alert => alert.Id) };
        return raised;
    }

    /// <summary>A replay numbers the alerts of a state by their order, so this order must stay.</summary>
    private List<Alert> CheckFigures(RegimeState state)
    {
        List<Alert> raised = [];
        AddIfRaised(raised, volatility.Check(state), state);
        AddIfRaised(raised, BreachTrigger.CheckLower(state), state);
        AddIfRaised(raised, BreachTrigger.CheckUpper(state), state);
        AddIfRaised(raised, drift.Check(state), state);
        AddIfRaised(raised, limit.Check(state), state);
        return raised;
    }

    /// <summary>Puts the triggers back as they stood before the suspect state, and withdraws its alerts.</summary>
    private List<Alert> Heal(RegimeState state)
    {
        if (state.History)
        {
            return Judge(state);
        }

        // After a loss of input, the last state that was read is not the one that is healed.
        var suspect = state.Id with { Sequence = state.Sequence - 1 };
        var before = Last == suspect ? beforeSuspect : null;
        if (before is not null)
        {
            volatility = new VolatilityTrigger(rules, before.IsVolatile);
            limit = new LimitTrigger(rules, before.IsPastLimit);
            drift = new DriftTrigger(Calibration, before.IsDrifting);
        }

        beforeSuspect = null;
        Calibration.Add(state);
        return [BadPrintTrigger.Raise(state, withdrawn: [.. Early.RaisedIn(suspect), .. before?.Raised ?? []])];
    }

    private void MoveTo(RegimeState state)
    {
        Last = state.Id;
        if (Shown is null || state.Id.IsAfter(Shown.Id))
        {
            Shown = state;
        }

        Early.MoveTo(state.Id, isCalm: !IsVolatile);
    }
}
