using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Web.Board;

/// <summary>
/// The latest of every symbol, and the recent alerts. Records from the topics go in, and the API, the dashboard and the
/// terminal read from it. Any thread may use it.
/// </summary>
/// <param name="totalPoints">The points of history that all symbols share.</param>
internal sealed class MarketBoard(int totalPoints)
{
    private readonly SymbolRoster symbols = new(totalPoints);
    private readonly AlertLog alerts = new();
    private readonly Lock gate = new();
    private long version;

    /// <summary>A number that grows with every change.</summary>
    public long Version => Volatile.Read(ref version);

    /// <summary>Takes in a record. Returns its state or its alert if that is news, and otherwise null.</summary>
    public IMessage? Take(Received record)
    {
        if (record.Topic == Topic.Previews)
        {
            TakePreview(record);
            return null;
        }

        var message = Decode(record);
        lock (gate)
        {
            switch (message)
            {
                case Alert alert:
                    return TryAddAlert(alert, record.Timestamp) ? alert : null;
                case RegimeState state:
                    return TryAddState(state) ? state : null;
                case FitDocument { Symbol: { } symbol, Epoch: { } epoch } fit:
                    AdoptParameters(symbol, epoch, fit, record.Time);
                    return null;
                case EpochEnded end when record.Key is not null:
                    symbols.EndEpoch(record.Key, end.Last);
                    version++;
                    return null;
                default:
                    return null;
            }
        }
    }

    /// <summary>Takes in a state from a checkpoint, which may be older than the one on show.</summary>
    public void RecallState(RegimeState state, Calibration calibration)
    {
        lock (gate)
        {
            if (symbols.Open(state.Symbol, state.Epoch) is not { } entry)
            {
                return;
            }

            entry.Calibration.Merge(calibration);
            if (entry.IsBehind(state.Id))
            {
                Show(entry, state);
            }
        }
    }

    /// <summary>Takes in returns from a checkpoint. The last of them has the id <paramref name="through"/>.</summary>
    public void RecallReturns(string symbol, StateId through, IReadOnlyCollection<Observation> returns)
    {
        lock (gate)
        {
            var entry = symbols.Open(symbol, through.Epoch);
            entry?.History.Recall(through, returns, symbols.HistoryShare);
        }
    }

    /// <summary>Every symbol that has a state or an open bar, most at risk first.</summary>
    public List<SymbolDetail> Ranked()
    {
        List<SymbolDetail> details;
        lock (gate)
        {
            details = [.. symbols.Entries.Select(entry => entry.ToDetail()).OfType<SymbolDetail>()];
        }

        return RiskRanking.MostAtRiskFirst(details);
    }

    public SymbolDetail? Find(string symbol)
    {
        lock (gate)
        {
            return symbols.Find(symbol)?.ToDetail();
        }
    }

    /// <summary>A symbol's latest points after a sequence number, oldest first, or null for an unknown one.</summary>
    public List<HistoryPoint>? History(string symbol, long after, int limit)
    {
        lock (gate)
        {
            return symbols.Find(symbol)?.PointsAfter(after, limit);
        }
    }

    /// <summary>The latest alerts that pass the filter, newest first.</summary>
    public List<Alert> Alerts(Func<Alert, bool> filter, int limit)
    {
        lock (gate)
        {
            return [.. alerts.NewestFirst.Where(filter).Take(limit)];
        }
    }

    /// <summary>
    /// What has changed after the version <paramref name="seen"/>. It gives only the latest state and preview of each
    /// symbol, so a slow reader skips some and builds no queue.
    /// </summary>
    /// <param name="seen">The version that the reader has seen.</param>
    /// <param name="symbol">The one symbol that is wanted, or null for all.</param>
    public BoardChanges Since(long seen, string? symbol = null)
    {
        lock (gate)
        {
            var wanted = symbols.Entries.Where(entry => IsWanted(entry.Symbol));
            var states = wanted.Where(entry => entry.ChangedAt > seen).Select(entry => entry.State);
            var previews = wanted.Where(entry => entry.PreviewedAt > seen).Select(entry => entry.OpenBar?.Decode());
            return new BoardChanges(
                version,
                [.. states.OfType<RegimeState>()],
                [.. previews.OfType<RegimeState>()],
                [.. alerts.Since(seen).Where(alert => IsWanted(alert.Symbol))]
            );
        }

        bool IsWanted(string candidate) => symbol is null || candidate == symbol;
    }

    private static IMessage? Decode(Received record) =>
        record.Topic switch
        {
            Topic.Alerts => Alert.TryDecode(record.Value),
            Topic.Parameters when record.Ended is not null => record.Ended,
            Topic.Parameters => FitDocument.TryDecode(record.Value),
            _ => RegimeState.TryDecode(record.Value),
        };

    private void TakePreview(Received record)
    {
        if (LazyPreview.Of(record) is not { } bar)
        {
            return;
        }

        lock (gate)
        {
            var entry = symbols.Open(bar.Symbol, bar.Place.Id.Epoch);
            if (entry is not null && entry.IsNews(bar))
            {
                version++;
                entry.Show(bar, version);
            }
        }
    }

    private bool TryAddAlert(Alert alert, long timestamp)
    {
        if (alert.Kind == AlertKind.StaleFeed.Name)
        {
            var entry = symbols.Open(alert.Symbol, alert.Epoch);
            entry?.MarkStaleAfter(new StateId(alert.Epoch, alert.Sequence));
        }

        version++;
        return alerts.Add(alert, timestamp, version);
    }

    private bool TryAddState(RegimeState state)
    {
        if (symbols.Open(state.Symbol, state.Epoch) is not { } entry)
        {
            return false;
        }

        // A fit may have shown this return already, and it still belongs in the history and the calibration.
        entry.History.Add(state, symbols.HistoryShare);
        entry.Calibration.Add(state);
        if (!entry.IsBehind(state.Id))
        {
            return false;
        }

        Show(entry, state);
        return true;
    }

    private void AdoptParameters(string symbol, long epoch, FitDocument fit, DateTime announcedAt)
    {
        if (symbols.Open(symbol, epoch) is not { } entry)
        {
            return;
        }

        entry.Adopt(fit, announcedAt);

        // A fit's view of a return is newer than the state that was published for that return, so it wins a tie.
        if (fit.State is not null && !entry.IsAheadOf(fit.State.Id))
        {
            Show(entry, fit.State);
        }
    }

    private void Show(SymbolEntry entry, RegimeState state)
    {
        version++;
        entry.Show(state, version);
    }
}
