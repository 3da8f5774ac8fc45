using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Reports;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models.Backtesting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Alerts;

/// <summary>What Alerts remembers of one symbol during one epoch.</summary>
internal sealed class SymbolWatch(string symbol, long epoch, AlertRules rules) : IEpochState
{
    // A forecast that hovers at the limit must not raise an alert at every return.
    private const double Rearm = 0.9;

    private bool isVolatile;
    private bool isPastLimit;
    private bool isDrifting;

    public string Symbol => symbol;

    public StateId Last { get; private set; } = new(epoch, 0);

    public StateId? EndsAt { get; set; }

    /// <summary>What the gauges show. An adoption can set it too, so no alert may depend on it.</summary>
    public RegimeState? Shown { get; set; }

    public FeedWatch Feed { get; init; } = new(symbol, rules);

    public Calibration Calibration { get; private init; } = new();

    public List<Alert> Observe(RegimeState state)
    {
        Last = state.Id;
        Shown = Shown is null || state.Id.IsAfter(Shown.Id) ? state : Shown;
        isVolatile &= !state.History;
        isPastLimit &= !state.History;
        Calibration.Add(state);
        isDrifting = isDrifting && Calibration.Zone != Zone.Green;
        var alerts = new List<Alert>();
        if (state.History || !state.IsReady)
        {
            return alerts;
        }

        void Raise(AlertKind kind, double value, double limit, FormattableString message) =>
            alerts.Add(kind.Raise(symbol, state.Id, state.Time, value, limit, message));
        var high = state.High.Value;
        if (!isVolatile && high >= rules.EntryProbability)
        {
            isVolatile = true;
            Raise(
                AlertKind.Entry,
                high,
                rules.EntryProbability,
                $"{symbol} has entered high volatility, with a probability of {high:0.0%}"
            );
        }
        else if (isVolatile && high <= rules.ExitProbability)
        {
            isVolatile = false;
            Raise(
                AlertKind.Exit,
                high,
                rules.ExitProbability,
                $"{symbol} has left high volatility, whose probability is down to {high:0.0%}"
            );
        }

        if (state.CteBreach == true)
        {
            Raise(
                AlertKind.CteBreach,
                state.Return,
                state.Previous.Cte,
                $"{symbol} had a log return of {Percent.Format(state.Return)}, below its {state.Next.Level:0.##%} CTE of {Percent.Format(state.Previous.Cte)}"
            );
        }

        if (state is { UpperCteBreach: true, Previous.Upper: { } upper })
        {
            Raise(
                AlertKind.UpperCteBreach,
                state.Return,
                upper.Cte,
                $"{symbol} had a log return of {Percent.Format(state.Return)}, above its upper {state.Next.Level:0.##%} CTE of {Percent.Format(upper.Cte)}"
            );
        }

        if (
            !isDrifting
            && state.VarBreach == true
            && Calibration is { Zone: Zone.Red, VarBreaches: var breaches, Forecasts: var forecasts, Level: var level }
        )
        {
            isDrifting = true;
            Raise(
                AlertKind.ModelDrift,
                breaches,
                TrafficLight.FewestIn(Zone.Red, Calibration.Length, level),
                $"{symbol} has breached its {level:0.##%} VaR {breaches} times in {forecasts} returns, where {level * forecasts:0.#} were expected, so its model understates the risk"
            );
        }

        var cte = state.Next.Cte;
        if (!isPastLimit && rules.CteLimit is { } limit && cte < limit)
        {
            Raise(
                AlertKind.CteLimit,
                cte,
                limit,
                $"{symbol} has a forecast {state.Next.Level:0.##%} CTE of {Percent.Format(cte)}, past its limit of {Percent.Format(limit)}"
            );
        }

        isPastLimit = cte < rules.CteLimit * (isPastLimit ? Rearm : 1);

        return alerts;
    }

    public void Write(BinaryWriter writer)
    {
        Last.Write(writer);
        StateId.WriteOptional(writer, EndsAt);
        writer.Write(isVolatile);
        writer.Write(isPastLimit);
        writer.Write(isDrifting);
        Calibration.Write(writer);
        Feed.Write(writer);
        writer.WriteArray<byte>(Shown?.Encode());
    }

    public static SymbolWatch Read(BinaryReader reader, string symbol, AlertRules rules) =>
        new(symbol, 0, rules)
        {
            Last = StateId.Read(reader),
            EndsAt = StateId.ReadOptional(reader),
            isVolatile = reader.ReadBoolean(),
            isPastLimit = reader.ReadBoolean(),
            isDrifting = reader.ReadBoolean(),
            Calibration = Calibration.Read(reader),
            Feed = FeedWatch.Read(reader, symbol, rules),
            Shown = RegimeState.TryDecode(reader.ReadArray<byte>()),
        };
}
