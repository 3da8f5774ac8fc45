namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// Tells whether a stage may take its partitions for its own. After a freeze or a lost connection they may have a new
/// owner, and all that the stage went on to publish would be a repeat. So its certainty is a short lease, which every
/// round of the loop renews. Once the lease has run out, only the group's coordinator can give a new one.
/// </summary>
/// <param name="tryCommit">Commits offsets, which the coordinator allows only to a member of the group.</param>
/// <param name="clock">Times the lease.</param>
internal sealed class Ownership(Func<IReadOnlyDictionary<int, long>, bool> tryCommit, TimeProvider clock)
{
    // This is shorter than any group's time-out, so no partition can have moved within it.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(1.5);

    private long leaseStart = clock.GetTimestamp();
    private bool isDoubted;
    private Question? question;

    public bool IsSure => !isDoubted && question is null && clock.GetElapsedTime(leaseStart) <= Lease;

    /// <summary>Ends the lease at once.</summary>
    public void Doubt() => isDoubted = true;

    /// <summary>
    /// Renews the lease or works towards a new one, and returns <see cref="IsSure"/>. It must be called in every round.
    /// It never waits for the coordinator, which may be away for long.
    /// </summary>
    /// <param name="acknowledged">An offset that is safe to commit, for each partition that the stage reads.</param>
    public bool Confirm(IReadOnlyDictionary<int, long> acknowledged)
    {
        var now = clock.GetTimestamp();
        var hasNothingToLose = acknowledged.Count == 0;
        if (question is not null)
        {
            CheckForAnswer(question);
        }
        else if (IsSure || hasNothingToLose)
        {
            leaseStart = now;
            isDoubted = false;
        }
        else
        {
            question = new Question(Ask(acknowledged.ToDictionary()), AskedAt: now);
            isDoubted = false;
        }

        return IsSure;
    }

    private Task<bool> Ask(Dictionary<int, long> offsets) =>
        Task.Factory.StartNew(() => tryCommit(offsets), TaskCreationOptions.LongRunning);

    private void CheckForAnswer(Question asked)
    {
        if (!asked.Answer.IsCompleted)
        {
            return;
        }

        var isStillOwner = asked.Answer.Join();
        if (!isStillOwner)
        {
            isDoubted = true;
        }

        // The answer may have been long on its way, so the new lease counts from the question.
        leaseStart = asked.AskedAt;
        question = null;
    }

    private sealed record Question(Task<bool> Answer, long AskedAt);
}
