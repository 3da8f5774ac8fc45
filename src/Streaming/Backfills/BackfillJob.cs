using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Streaming.Backfills;

/// <summary>Follows one symbol's backfill, from its last piece to its first fit.</summary>
/// <param name="symbol">Its name.</param>
/// <param name="minReturns">How many returns it needs for a fit, or null if no fit is to be waited for.</param>
internal sealed class BackfillJob(string symbol, int? minReturns)
{
    // The state at which each fit's window ended, by the fit's version.
    private readonly Dictionary<string, StateId> fits = [];

    private RequestAnswered? answer;
    private FitDocument? announcement;
    private FitDeclined? declined;

    public long Request { get; } = Random.Shared.NextInt64();

    /// <summary>Whether Filter has published the history, or refused it.</summary>
    public bool IsAnswered => answer is not null;

    public void Take(JournalEntry? entry)
    {
        switch (entry)
        {
            case RequestAnswered answered when answered.Request == Request:
                answer = answered;
                break;
            case FitProposed proposal:
                fits[proposal.Fit.Version] = proposal.Through;
                break;
            case FitDeclined refusal:
                declined = refusal;
                break;
        }
    }

    public void Take(FitDocument? adopted) => announcement = adopted;

    /// <summary>How it has ended, or null if it has not.</summary>
    public BackfillResult? Result()
    {
        if (answer is null)
        {
            return null;
        }

        if (answer.Problem is not null)
        {
            return new BackfillResult(symbol) { Reason = answer.Problem };
        }

        var result = Published(answer);
        var fittedThrough = fits.GetValueOrDefault(result.Parameters?.Version ?? "");
        var hasItsParameters = result.Parameters?.Pinned == true || !answer.Last.IsAfter(fittedThrough);
        if (hasItsParameters || minReturns is null)
        {
            return result;
        }

        if (answer.Last.Sequence < minReturns)
        {
            return result with { Reason = $"a fit needs {Plural.Of(minReturns.Value, "return")}" };
        }

        var wasDeclined = declined is not null && !answer.Last.IsAfter(declined.Through);
        return wasDeclined ? result with { Reason = declined!.Reason } : null;
    }

    /// <summary>How it stands, when its history is out and its fit is no longer waited for.</summary>
    public BackfillResult GiveUpFit() =>
        Published(answer!) with
        {
            Reason = "no fit has come. Is Recalibrate running?",
        };

    private BackfillResult Published(RequestAnswered done) =>
        new(symbol)
        {
            Returns = done.Last.Sequence,
            Parameters = announcement?.Epoch == done.Last.Epoch ? announcement : null,
        };
}
