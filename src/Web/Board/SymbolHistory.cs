using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Web.Board;

/// <summary>The recent returns of one epoch, oldest first.</summary>
internal sealed class SymbolHistory
{
    private readonly List<HistoryPoint> points = [];
    private StateId last;

    // The version of the parameters behind the figures in hindsight, unless more such returns have come since.
    private string? filledWith;

    public void Add(RegimeState state, int keep)
    {
        if (!state.Id.IsAfter(last) || keep == 0)
        {
            return;
        }

        BeginAt(state.Epoch);
        last = state.Id;
        if (points.Count == points.Capacity)
        {
            points.Capacity = Math.Max(points.Count + 1, Math.Min(2 * points.Count, keep + keep / 4 + 1));
        }

        points.Add(new HistoryPoint(state.Sequence, state.Time, state.Return, state));
        filledWith = state.IsReady ? filledWith : null;
        Trim(keep);
    }

    /// <summary>Puts in front the returns that are older than any state still on the topic.</summary>
    public void Recall(StateId through, Observation[] returns, int keep)
    {
        if (through.Epoch < last.Epoch)
        {
            return;
        }

        BeginAt(through.Epoch);
        last = through.IsAfter(last) ? through : last;
        var (first, before) = (
            through.Sequence - returns.Length + 1,
            points is [var oldest, ..] ? oldest.Sequence : long.MaxValue
        );
        points.InsertRange(
            0,
            returns
                .Index()
                .Where(entry => first + entry.Index < before)
                .TakeLast(keep - points.Count)
                .Select(entry => new HistoryPoint(first + entry.Index, entry.Item.Time, entry.Item.Return, null))
        );
        filledWith = null;
    }

    /// <summary>Returns that had no figures, as in a backfill, get those of the parameters in force, marked as hindsight.</summary>
    public List<HistoryPoint> After(long sequence, int limit, FitDocument? parameters, double level)
    {
        var start = Math.Max(points.FindLastIndex(point => point.Sequence <= sequence) + 1, points.Count - limit);

        // The points do not keep a basket's columns.
        if (
            parameters is { Parameters.Model: { SeriesCount: 1, FactorCount: 0 } }
            && parameters.Version != filledWith
            && points.FindIndex(start, WasBlank) >= 0
        )
        {
            FillIn(new Forecaster(parameters, new FilterRules { Level = level }));
        }

        return points[start..];
    }

    /// <summary>It lets a quarter more gather, so that the list is seldom moved.</summary>
    public void Trim(int keep)
    {
        if (points.Count > keep + keep / 4)
        {
            points.RemoveRange(0, points.Count - keep);
            points.Capacity = keep + keep / 4 + 1;
        }
    }

    private static bool WasBlank(HistoryPoint point) => point.High is null || point.Hindsight;

    private void BeginAt(long epoch)
    {
        if (epoch != last.Epoch)
        {
            points.Clear();
        }
    }

    private void FillIn(Forecaster forecaster)
    {
        for (var (i, end) = (0, points.FindLastIndex(WasBlank)); i <= end; i++)
        {
            var point = points[i];
            var figures = forecaster.Complete(
                Forecaster.Begin("", default, new Finished(new(point.Time, point.Return), false), null, null)
            );
            points[i] = WasBlank(point)
                ? new HistoryPoint(point.Sequence, point.Time, point.Return, figures) { Hindsight = true }
                : point;
        }

        filledWith = forecaster.Parameters.Version;
    }
}
