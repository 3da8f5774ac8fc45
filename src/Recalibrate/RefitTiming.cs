using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Stored;

namespace RegimeMonitor.Recalibrate;

/// <summary>Decides when one symbol's next fit is due, and whether that fit needs a full search.</summary>
internal sealed class RefitTiming(RefitPolicy policy)
{
    /// <summary>A backfill that has been silent for this long has ended.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);

    // A symbol without parameters gives no figures at all, so it is tried again after this many returns.
    private const int WarmingRetry = 50;

    // Until this share of the window is new, a refit only climbs from the parameters in force. That takes a fifth of
    // the time of a full search.
    private const double ShareForSearch = 0.25;

    // The last fit went to Filter, whose announcement may not have come back yet.
    private bool hasProposed;

    // The sequence at which the last full search ended, or 0. It is not stored: a restart may bring other settings.
    private long searchedThrough;

    private DateTime heardAt = DateTime.MaxValue;

    /// <summary>The sequence at which the window of the last fit ended, or 0 before the first fit.</summary>
    public long AttemptedThrough { get; private set; }

    /// <summary>When the age of the parameters began to count. It is the default time until then.</summary>
    public DateTime AttemptedAt { get; private set; }

    /// <summary>The sequence of the last return that came from a backfill.</summary>
    public long BackfilledThrough { get; private set; }

    public static RefitTiming Restore(StoredWindow stored, RefitPolicy policy) =>
        new(policy)
        {
            AttemptedThrough = stored.AttemptedThrough,
            AttemptedAt = stored.AttemptedAt,
            BackfilledThrough = stored.BackfilledThrough,
        };

    public void Heard(RegimeState state, DateTime now)
    {
        heardAt = now;
        if (state.History)
        {
            BackfilledThrough = state.Sequence;
        }

        if (AttemptedAt == default)
        {
            AttemptedAt = now;
        }
    }

    /// <summary>Counts the returns and the age as if a fit had ended at this sequence.</summary>
    public void CountFrom(long sequence)
    {
        AttemptedThrough = Math.Max(AttemptedThrough, sequence);
        AttemptedAt = default;
    }

    public void Attempted(FitRequest request, FitOutcome outcome, DateTime now)
    {
        AttemptedThrough = request.Last.Sequence;
        AttemptedAt = now;
        hasProposed = outcome.Fit is not null;

        if (!request.Options.FromPreviousOnly)
        {
            searchedThrough = AttemptedThrough;
        }
        else if (!hasProposed)
        {
            // A climb that was refused may have been stuck at a poor maximum, so the next fit searches again.
            searchedThrough = 0;
        }
    }

    /// <summary>Whether a window that ends at this sequence should be fitted.</summary>
    public bool IsDue(long sequence, bool hasParameters, DateTime now)
    {
        // After a restore, or if the clock was set back, the silence is counted from this look.
        if (heardAt > now)
        {
            heardAt = now;
        }

        var newReturns = sequence - AttemptedThrough;
        if (newReturns <= 0)
        {
            return false;
        }

        var isFirstFit = AttemptedThrough == 0;
        var interval = hasParameters || hasProposed ? policy.Every : Math.Min(policy.Every, WarmingRetry);
        var isOld = AttemptedAt != default && now - AttemptedAt >= policy.Age;
        return isFirstFit || newReturns >= interval || isOld || BackfillHasEnded(sequence, now);
    }

    /// <summary>Whether a window of this length, which ends at this sequence, needs no full search.</summary>
    public bool CanClimbFromPrevious(long sequence, int windowLength) =>
        searchedThrough > 0 && sequence - searchedThrough < windowLength * ShareForSearch;

    private bool BackfillHasEnded(long sequence, DateTime now)
    {
        var hasUnfittedBackfill = BackfilledThrough > AttemptedThrough;
        var hasTurnedLive = sequence > BackfilledThrough;
        return hasUnfittedBackfill && (hasTurnedLive || now - heardAt >= Quiet);
    }
}
