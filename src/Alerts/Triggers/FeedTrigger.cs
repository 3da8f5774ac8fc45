using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>
/// Raises an alert when a live symbol goes quiet, and another when it comes back. It goes by the clock, so a replay
/// does not derive its alerts again.
/// </summary>
internal sealed class FeedTrigger(string symbol, AlertRules rules, bool isLive = false, StateId? staleAfter = null)
{
    // This is not stored. After a restore, silence counts from the first look, since the monitor itself was away.
    private DateTime? heardAt;

    // When the silence will have lasted a heartbeat of trading time. It is worked out once, and only when needed.
    private DateTime? deadline;

    /// <summary>Whether the last state came from the feed, and not from a backfill.</summary>
    public bool IsLive { get; private set; } = isLive;

    /// <summary>Whether the feed was live in the epoch before, and has had no state in this one yet.</summary>
    public bool IsAwaited { get; set; }

    /// <summary>Whether a silence would be a fault.</summary>
    public bool IsExpected => IsLive || IsAwaited;

    /// <summary>The last state before the feed went stale, for as long as it stays so.</summary>
    public StateId? StaleAfter { get; private set; } = staleAfter;

    /// <summary>It is null for a symbol that has no heartbeat.</summary>
    public bool? IsStale => rules.Heartbeat is null ? null : StaleAfter is not null;

    public void Heard(RegimeState state, DateTime publishedAt)
    {
        IsLive = !state.History;
        IsAwaited = IsAwaited && state.History;
        heardAt = publishedAt;
        deadline = null;
    }

    /// <param name="last">The symbol's last state.</param>
    /// <param name="now">The time up to which every state has been read.</param>
    public Alert? Check(StateId last, DateTime now)
    {
        if (rules.Heartbeat is not { } heartbeat || !IsExpected)
        {
            return null;
        }

        heardAt ??= now;
        var silence = new Silence(heardAt.Value, now, heartbeat);
        return StaleAfter is { } stale ? CheckResumed(last, stale, silence) : CheckStale(last, silence);
    }

    private Alert? CheckStale(StateId last, Silence silence)
    {
        if (silence.Length < silence.Heartbeat)
        {
            return null;
        }

        deadline ??= rules.Hours.After(silence.Since, silence.Heartbeat);
        if (silence.Now < deadline)
        {
            return null;
        }

        StaleAfter = last;
        return Raise(
            AlertKind.StaleFeed,
            last,
            silence,
            $"{symbol} has had no return since {silence.Since:yyyy-MM-dd HH:mm:ss} UTC, so its figures are out of date"
        );
    }

    private Alert? CheckResumed(StateId last, StateId stale, Silence silence)
    {
        if (!IsLive || !last.IsAfter(stale))
        {
            return null;
        }

        // The alert names the first state after the silence, so its id does not depend on when the clock looked.
        StaleAfter = null;
        var firstAfter = stale with { Sequence = stale.Sequence + 1 };
        return Raise(AlertKind.FeedResumed, firstAfter, silence, $"{symbol} has returns again");
    }

    private Alert Raise(AlertKind kind, StateId state, Silence silence, FormattableString message) =>
        kind.Raise(symbol, state, silence.Now, silence.Length.TotalSeconds, silence.Heartbeat.TotalSeconds, message);

    /// <summary>The time since the symbol's last state, beside the longest silence that is normal.</summary>
    private readonly record struct Silence(DateTime Since, DateTime Now, TimeSpan Heartbeat)
    {
        public TimeSpan Length => Now - Since;
    }
}
