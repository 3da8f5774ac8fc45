using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Web.Board;

/// <summary>The recent returns of a symbol's latest epoch, oldest first, with their figures.</summary>
internal sealed class SymbolHistory
{
    /// <summary>The most points that one symbol is asked to keep, however few symbols there are.</summary>
    public const int MostPoints = 25_000;

    private readonly List<HistoryPoint> points = [];
    private StateId last;

    // The version of the parameters that gave the figures in hindsight. It is null while some points wait for figures.
    private string? hindsightVersion;

    /// <summary>Appends a state, unless it is a repeat, and keeps about <paramref name="keep"/> points.</summary>
    public void Add(RegimeState state, int keep)
    {
        if (!state.Id.IsAfter(last) || keep == 0)
        {
            return;
        }

        ClearUnlessOf(state.Epoch);
        last = state.Id;
        GrowIfFull(keep);
        points.Add(new HistoryPoint(state.Sequence, state.Time, state.Return, state));
        if (!state.IsReady)
        {
            hindsightVersion = null;
        }

        Trim(keep);
    }

    /// <summary>Puts in front those returns of a checkpoint that are older than any state still on the topic.</summary>
    /// <param name="through">The id of the last of the returns.</param>
    /// <param name="returns">The returns, oldest first.</param>
    /// <param name="keep">The number of points beyond which no return is put in.</param>
    public void Recall(StateId through, IReadOnlyCollection<Observation> returns, int keep)
    {
        if (through.Epoch < last.Epoch)
        {
            return;
        }

        ClearUnlessOf(through.Epoch);
        if (through.IsAfter(last))
        {
            last = through;
        }

        // The checkpoint holds a healed pair as one return, where the points have two.
        var pairs = points.Skip(1).Count(point => WasPublishedAsHealed(point) && point.Sequence <= through.Sequence);
        var firstSequence = through.Sequence - returns.Count - pairs + 1;
        var recalled = returns.Select(
            (observation, index) =>
                new HistoryPoint(firstSequence + index, observation.Time, observation.Return, figures: null)
        );
        var oldestKnown = points.Count == 0 ? long.MaxValue : points[0].Sequence;
        var older = recalled.Where(point => point.Sequence < oldestKnown);
        var room = keep - points.Count;
        points.InsertRange(0, older.TakeLast(room));
        hindsightVersion = null;
    }

    /// <summary>
    /// The latest points after a sequence number. Returns that had no figures, as in a backfill, get those of the
    /// parameters in force, and are marked as hindsight.
    /// </summary>
    public List<HistoryPoint> After(long sequence, int limit, FitDocument? parameters, double level)
    {
        var firstUnseen = points.FindLastIndex(point => point.Sequence <= sequence) + 1;
        var start = Math.Max(firstUnseen, points.Count - limit);
        if (parameters is not null && ShouldFillIn(parameters, start))
        {
            FillInHindsight(parameters, level);
        }

        return points[start..];
    }

    /// <summary>Cuts the history back to <paramref name="keep"/> points, once it is well over that.</summary>
    public void Trim(int keep)
    {
        if (points.Count > MostBeforeTrimming(keep))
        {
            points.RemoveRange(0, points.Count - keep);
            points.Capacity = MostBeforeTrimming(keep) + 1;
        }
    }

    /// <summary>A quarter more points may gather, so that the list is seldom moved.</summary>
    private static int MostBeforeTrimming(int keep) => keep + keep / 4;

    private static bool HadNoFigures(HistoryPoint point) => point.High is null || point.Hindsight;

    /// <summary>A pair that was healed only in hindsight is judged afresh under other parameters.</summary>
    private static bool WasPublishedAsHealed(HistoryPoint point) => point.Healed && !point.Hindsight;

    private static RegimeState FiguresFor(HistoryPoint point, Forecaster forecaster)
    {
        var value = WasPublishedAsHealed(point) ? point.NetReturn ?? point.Return : point.Return;
        var finished = new Finished(new Observation(point.Time, value), History: false);
        var blank = Forecaster.Begin(symbol: "", id: default, finished, bar: null, basket: null);
        return forecaster.Complete(blank);
    }

    private void ClearUnlessOf(long epoch)
    {
        if (epoch != last.Epoch)
        {
            points.Clear();
        }
    }

    /// <summary>Doubles the capacity as a list would, but not beyond what the history can come to hold.</summary>
    private void GrowIfFull(int keep)
    {
        if (points.Count == points.Capacity)
        {
            var doubled = Math.Min(2 * points.Count, MostBeforeTrimming(keep) + 1);
            points.Capacity = Math.Max(points.Count + 1, doubled);
        }
    }

    private bool ShouldFillIn(FitDocument parameters, int start)
    {
        // The points do not keep a basket's members and factors, so a model that needs them cannot be run.
        var needsOnlyReturns = parameters is { Parameters.Model: { SeriesCount: 1, FactorCount: 0 } };
        return needsOnlyReturns && parameters.Version != hindsightVersion && points.FindIndex(start, HadNoFigures) >= 0;
    }

    private void FillInHindsight(FitDocument parameters, double level)
    {
        var forecaster = new Forecaster(parameters, new FilterRules { Level = level });
        var lastToFill = points.FindLastIndex(HadNoFigures);
        for (var i = 0; i <= lastToFill; i++)
        {
            // A bad print is in the net return of the next point, whatever these parameters would make of it.
            if (i + 1 < points.Count && WasPublishedAsHealed(points[i + 1]))
            {
                continue;
            }

            // The filter must see every other return, even one that keeps its published figures.
            var point = points[i];
            var figures = FiguresFor(point, forecaster);
            if (HadNoFigures(point))
            {
                points[i] = new HistoryPoint(point.Sequence, point.Time, point.Return, figures) { Hindsight = true };
            }
        }

        hindsightVersion = parameters.Version;
    }
}
