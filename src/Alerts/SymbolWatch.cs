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

    public string Symbol => symbol;

    public StateId Last { get; private set; } = new(epoch, Sequence: 0);

    public StateId? EndsAt { get; set; }

    /// <summary>What the gauges show. An adoption can set it too, so no alert may depend on it.</summary>
    public RegimeState? Shown { get; set; }

    public FeedTrigger Feed { get; private init; } = new(symbol, rules);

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
            Feed = new FeedTrigger(symbol, rules, stored.IsLive, stored.StaleAfter),
        };
    }

    /// <summary>A reset changes neither whether the feed is stale nor what the gauges last showed.</summary>
    public SymbolWatch InNewEpoch(long newEpoch) => new(symbol, newEpoch, rules) { Shown = Shown, Feed = Feed };

    /// <summary>Takes in the next state, and gives the alerts that it raises.</summary>
    public List<Alert> Observe(RegimeState state)
    {
        Last = state.Id;
        if (Shown is null || state.Id.IsAfter(Shown.Id))
        {
            Shown = state;
        }

        // A replay numbers the alerts of a state by their order, so this order must stay.
        ReadOnlySpan<Alert?> checks =
        [
            volatility.Check(state),
            BreachTrigger.CheckLower(state),
            BreachTrigger.CheckUpper(state),
            drift.Check(state),
            limit.Check(state),
        ];

        var raised = new List<Alert>();
        foreach (var alert in checks)
        {
            if (alert is not null)
            {
                raised.Add(alert);
            }
        }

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
            StaleAfter = Feed.StaleAfter,
            Shown = Shown,
        };
        stored.Write(writer);
    }
}
