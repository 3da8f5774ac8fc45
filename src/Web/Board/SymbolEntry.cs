using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;

namespace RegimeMonitor.Web.Board;

/// <summary>What the board knows of one symbol. It is used only under the board's lock.</summary>
internal sealed class SymbolEntry(string symbol)
{
    private FitDocument? parameters;
    private DateTime? adoptedAt;
    private StateId? staleAfter;

    public string Symbol => symbol;

    /// <summary>The state on show. It is absent if only parameters, previews or an alert have arrived.</summary>
    public RegimeState? State { get; private set; }

    /// <summary>The board's version when <see cref="State"/> last changed.</summary>
    public long ChangedAt { get; private set; }

    /// <summary>The latest preview. It is always of a later bar than <see cref="State"/>.</summary>
    public LazyPreview? OpenBar { get; private set; }

    /// <summary>The board's version when <see cref="OpenBar"/> last came.</summary>
    public long PreviewedAt { get; private set; }

    public SymbolHistory History { get; } = new();

    public Calibration Calibration { get; } = new();

    /// <summary>Whether the state on show is a later one than this.</summary>
    public bool IsAheadOf(StateId id) => State is not null && State.Id.IsAfter(id);

    /// <summary>Whether the state on show is an earlier one than this, or there is none.</summary>
    public bool IsBehind(StateId id) => State is null || id.IsAfter(State.Id);

    public void Show(RegimeState state, long version)
    {
        State = state;
        ChangedAt = version;
        if (OpenBar is not null && !IsBehind(OpenBar.Place.Id))
        {
            OpenBar = null;
        }
    }

    /// <summary>A preview is no news if its bar has closed, or if a later preview is on show.</summary>
    public bool IsNews(LazyPreview bar) => IsBehind(bar.Place.Id) && OpenBar?.Supersedes(bar) != true;

    public void Show(LazyPreview bar, long version)
    {
        OpenBar = bar;
        PreviewedAt = version;
    }

    /// <summary>Marks the feed as stale until a state later than this one is shown.</summary>
    public void MarkStaleAfter(StateId last) => staleAfter = last;

    public void Adopt(FitDocument fit, DateTime announcedAt)
    {
        // Announcements are repeated so that the embedded broker keeps them, and a repeat is no new adoption.
        if (parameters?.Version != fit.Version)
        {
            adoptedAt = announcedAt;
        }

        parameters = fit with { State = null };
    }

    public void ForgetParameters() => parameters = null;

    /// <summary>A copy that is safe to use outside the lock, or null while there is nothing to show.</summary>
    public SymbolDetail? ToDetail()
    {
        var preview = OpenBar?.Decode();
        if (State is null && preview is null)
        {
            return null;
        }

        var isStale = staleAfter is not null && !IsAheadOf(staleAfter.Value);
        var inForceSince = parameters is null ? null : adoptedAt;
        var calibration = CalibrationDetail.Of(Calibration);
        return new SymbolDetail(symbol, State, preview, isStale, parameters, inForceSince, calibration);
    }

    /// <summary>The latest points after a sequence number, or null while there is nothing to show.</summary>
    public List<HistoryPoint>? PointsAfter(long sequence, int limit)
    {
        if (State is null)
        {
            return OpenBar?.Decode() is null ? null : [];
        }

        var publishedLevel = State.Next?.Level ?? TailRisk.DefaultLevel;
        var level = Math.Clamp(publishedLevel, TailRisk.MinLevel, TailRisk.MaxLevel);
        return History.After(sequence, limit, parameters, level);
    }
}
