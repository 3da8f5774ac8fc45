using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Streaming.Messages;

namespace RegimeMonitor.Alerts.Triggers;

/// <summary>Makes the alerts of a suspect state or preview say that the move may not be real.</summary>
internal static class Suspicion
{
    public static Alert Note(Alert alert, RegimeState state)
    {
        if (!state.Suspect)
        {
            return alert;
        }

        var move = Moves.Format(state.Return);
        var causes = SplitIn(state) is { } split ? $"a wrong price, or {WithArticle(split)}" : "a wrong price";
        return alert with
        {
            Suspect = true,
            Message = $"{alert.Message}. The move of {move} is suspect: it may be {causes}",
        };
    }

    /// <summary>A basket has no shares of its own, so there it is a member that may have split.</summary>
    private static string? SplitIn(RegimeState state)
    {
        var ordinaryMove = Math.Abs(state.Previous?.ValueAtRisk ?? 0);
        if (state.Members is not { Count: > 0 } members)
        {
            return Splits.Explaining(state.Return, ordinaryMove);
        }

        var (member, largest) = members.MaxBy(entry => Math.Abs(entry.Value));
        return Splits.Explaining(largest, ordinaryMove) is { } split ? $"{split} of {member}" : null;
    }

    private static string WithArticle(string split) => split.StartsWith('8') ? $"an {split}" : $"a {split}";
}
