using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts;

/// <summary>
/// Notices when a live symbol goes quiet and comes back. It goes by the clock, so it speaks only when asked at a pulse,
/// and its alerts are no part of what a replay derives.
/// </summary>
internal sealed class FeedWatch(string symbol, AlertRules rules)
{
    private bool isLive;
    private StateId? staleAfter;

    // Not stored: after a restore, silence counts from the first look, since the monitor itself may have been away.
    private DateTime? heardAt;
    private DateTime? staleAt;

    /// <summary>None where no heartbeat is expected.</summary>
    public bool? IsStale => rules.Heartbeat is null ? null : staleAfter is not null;

    public void Heard(RegimeState state, DateTime now) => (isLive, heardAt, staleAt) = (!state.History, now, null);

    public Alert? Check(StateId last, DateTime now)
    {
        if (rules.Heartbeat is not { } heartbeat || !isLive)
        {
            return null;
        }

        var silence = now - (heardAt ??= now);
        if (staleAfter is { } stale && last.IsAfter(stale))
        {
            staleAfter = null;
            return AlertKind.FeedResumed.Raise(
                symbol,
                stale with
                {
                    Sequence = stale.Sequence + 1,
                },
                now,
                silence.TotalSeconds,
                heartbeat.TotalSeconds,
                $"{symbol} has returns again"
            );
        }

        if (
            staleAfter is not null
            || silence < heartbeat
            || now < (staleAt ??= rules.Hours.After(heardAt.Value, heartbeat))
        )
        {
            return null;
        }

        staleAfter = last;
        return AlertKind.StaleFeed.Raise(
            symbol,
            last,
            now,
            silence.TotalSeconds,
            heartbeat.TotalSeconds,
            $"{symbol} has had no return since {heardAt:yyyy-MM-dd HH:mm:ss} UTC, so its figures are out of date"
        );
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(isLive);
        StateId.WriteOptional(writer, staleAfter);
    }

    public static FeedWatch Read(BinaryReader reader, string symbol, AlertRules rules) =>
        new(symbol, rules) { isLive = reader.ReadBoolean(), staleAfter = StateId.ReadOptional(reader) };
}
