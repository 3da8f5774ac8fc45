using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;
using RegimeMonitor.Models.Backtesting;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Web.Board;

/// <summary>A symbol's latest state, with the parameters in force and when they were announced.</summary>
internal sealed record SymbolDetail(
    RegimeState State,
    bool Stale,
    FitDocument? Parameters,
    DateTime? AdoptedAt,
    CalibrationDetail? Calibration
);

/// <summary>A copy of a <see cref="Calibration"/>'s figures.</summary>
internal sealed record CalibrationDetail(double Level, int Forecasts, int VarBreaches, int CteBreaches, string Zone)
{
    public static CalibrationDetail? Of(Calibration known) =>
        known.Forecasts == 0
            ? null
            : new(known.Level, known.Forecasts, known.VarBreaches, known.CteBreaches, Abilities.Text<Zone>(known.Zone));
}

/// <summary>What is known of every symbol, for those who look. Any thread may use it.</summary>
/// <param name="totalPoints">The history that all symbols share.</param>
internal sealed class MarketBoard(int totalPoints)
{
    public const int LongestHistory = 25_000;

    private readonly Dictionary<string, Entry> entries = [];
    private readonly Dictionary<string, StateId> ended = [];
    private readonly AlertLog alerts = new();
    private readonly Lock gate = new();
    private long version;

    /// <summary>Grows with every change.</summary>
    public long Version => Volatile.Read(ref version);

    private int Share => Math.Min(LongestHistory, totalPoints / Math.Max(1, entries.Count));

    /// <summary>Returns the state or the alert, if it is news.</summary>
    public IMessage? Take(Received record)
    {
        IMessage? message = record.Topic switch
        {
            Topic.Alerts => Alert.TryDecode(record.Value),
            Topic.Parameters => (IMessage?)record.Ended ?? FitDocument.TryDecode(record.Value),
            _ => RegimeState.TryDecode(record.Value),
        };
        lock (gate)
        {
            var isNews = message switch
            {
                Alert alert => Take(alert, record.Timestamp),
                RegimeState state => Take(state),
                FitDocument { Symbol: { } symbol, Epoch: { } epoch } fit => Take(fit, symbol, epoch, record.Time),
                EpochEnded end when record.Key is { } symbol => End(symbol, end.Last),
                _ => false,
            };
            return isNews ? message : null;
        }
    }

    /// <summary>A state from a checkpoint, which may be older than the one on show.</summary>
    public void Recall(RegimeState state, Calibration calibration)
    {
        lock (gate)
        {
            Open(state.Symbol, state.Epoch)?.Calibration.Merge(calibration);
            Show(Open(state.Symbol, state.Epoch), state, winsTie: false);
        }
    }

    public void Recall(string symbol, StateId through, Observation[] returns)
    {
        lock (gate)
        {
            Open(symbol, through.Epoch)?.History.Recall(through, returns, Share);
        }
    }

    /// <summary>Most at risk first: by the chance of high volatility next, in whole percent, and then by CTE.</summary>
    public List<SymbolDetail> Ranked() =>
        [
            .. Read(() => entries.Values.Select(entry => entry.Detail).OfType<SymbolDetail>().ToList())
                .OrderByDescending(symbol => Math.Round(symbol.State.Next?.High ?? -1, 2))
                .ThenBy(symbol => symbol.State.Next?.Cte)
                .ThenBy(symbol => symbol.State.Symbol, StringComparer.Ordinal),
        ];

    public SymbolDetail? Find(string symbol) => Read(() => entries.GetValueOrDefault(symbol)?.Detail);

    public List<HistoryPoint>? History(string symbol, long after, int limit) =>
        Read(() =>
            entries.GetValueOrDefault(symbol) is { State: { } state } entry
                ? entry.History.After(
                    after,
                    limit,
                    entry.Parameters,
                    Math.Clamp(state.Next?.Level ?? TailRisk.DefaultLevel, TailRisk.MinLevel, TailRisk.MaxLevel)
                )
                : null
        );

    /// <summary>Newest first.</summary>
    public List<Alert> Alerts(Func<Alert, bool> filter, int limit) =>
        Read(() => alerts.NewestFirst.Where(filter).Take(limit).ToList());

    /// <summary>Only the latest state of each symbol, so a slow reader skips states and builds no queue.</summary>
    public (long Version, List<RegimeState> States, List<Alert> Alerts) Since(long seen) =>
        Read(() =>
            (
                version,
                entries.Values.Where(entry => entry.ChangedAt > seen).Select(entry => entry.State!).ToList(),
                alerts.Since(seen).ToList()
            )
        );

    private bool Take(Alert alert, long timestamp)
    {
        if (alert.Kind == AlertKind.StaleFeed.Name)
        {
            Open(alert.Symbol, alert.Epoch)?.StaleAfter = new StateId(alert.Epoch, alert.Sequence);
        }

        return alerts.Add(alert, timestamp, ++version);
    }

    private bool Take(RegimeState state)
    {
        var entry = Open(state.Symbol, state.Epoch);
        entry?.History.Add(state, Share);
        entry?.Calibration.Add(state);
        return Show(entry, state, winsTie: false);
    }

    private bool Take(FitDocument fit, string symbol, long epoch, DateTime time)
    {
        if (Open(symbol, epoch) is { } entry)
        {
            // The embedded broker's records are repeated to keep them.
            entry.AdoptedAt = entry.Parameters?.Version == fit.Version ? entry.AdoptedAt : time;
            entry.Parameters = fit with { State = null };

            // A fit's view of a return is newer than the state that was published for it.
            Show(entry, fit.State, winsTie: true);
        }

        return false;
    }

    private bool End(string symbol, StateId last)
    {
        ended[symbol] = last;
        if (entries.GetValueOrDefault(symbol) is { } entry && entry.State?.Id.IsAfter(last) != true)
        {
            entries.Remove(symbol);
        }

        entries.GetValueOrDefault(symbol)?.Parameters = null;
        version++;
        return false;
    }

    private bool Show(Entry? entry, RegimeState? state, bool winsTie)
    {
        if (
            entry is null
            || state is null
            || (entry.State is { Id: var shown } && (winsTie ? shown.IsAfter(state.Id) : !state.Id.IsAfter(shown)))
        )
        {
            return false;
        }

        (entry.State, entry.ChangedAt) = (state, ++version);
        return true;
    }

    /// <summary>None for an epoch that has ended.</summary>
    private Entry? Open(string symbol, long epoch)
    {
        if (ended.TryGetValue(symbol, out var last) && epoch <= last.Epoch)
        {
            return null;
        }

        if (!entries.TryGetValue(symbol, out var entry))
        {
            entry = entries[symbol] = new Entry();

            // Quiet symbols give up their part too, as the others grow in number.
            foreach (var other in int.IsPow2(entries.Count) ? entries.Values.ToList() : [])
            {
                other.History.Trim(Share);
            }
        }

        return entry;
    }

    private T Read<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }

    private sealed class Entry
    {
        public RegimeState? State { get; set; }

        public long ChangedAt { get; set; }

        public FitDocument? Parameters { get; set; }

        public DateTime? AdoptedAt { get; set; }

        public StateId? StaleAfter { get; set; }

        public SymbolHistory History { get; } = new();

        public Calibration Calibration { get; } = new();

        public SymbolDetail? Detail =>
            State is null
                ? null
                : new(
                    State,
                    StaleAfter is { } stale && !State.Id.IsAfter(stale),
                    Parameters,
                    Parameters is null ? null : AdoptedAt,
                    CalibrationDetail.Of(Calibration)
                );
    }
}
