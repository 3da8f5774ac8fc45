using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Models;

namespace RegimeMonitor.Analysis.Backfills;

/// <summary>What a user should know about a new history that can be used all the same, in clauses.</summary>
internal static class HistoryWarnings
{
    // Weekends and holidays leave a history no older than this, or than two of its bars.
    private static readonly TimeSpan UsualAge = TimeSpan.FromDays(7);

    public static IEnumerable<string> Of(NewHistory history, FilterRules rules, DateTime now)
    {
        if (rules.Bar is { } bar && Bar.Infer([.. history.Returns]) is { } found && found.Length > bar.Length)
        {
            yield return $"it has {bar} bars, but its history's returns are {found} apart, and so too large";
        }

        var incomplete = history.Returns.Count(row => row.LacksMember || row.LacksFactor);
        if (incomplete > 0)
        {
            yield return $"{incomplete} of {Plural.Of(history.Returns.Count, "row")} lack a member or a factor";
        }

        var last = history.Ends.Max(end => end.Closed.Time);
        var age = now - history.Returns.Select(row => row.Time).Append(last).Max();
        var hasPrices = history.Ends.Exists(end => end.Closed.Price is not null);
        if (hasPrices && age > UsualAge && age > 2 * (rules.Bar?.Length ?? TimeSpan.Zero))
        {
            yield return $"its history ends {age.Days} days ago. "
                + "Unless its feed has begun, the whole move since then will count as one return";
        }
    }
}
