using System.Diagnostics;

namespace RegimeMonitor.Streaming.Loop;

/// <summary>
/// After a freeze or a lost connection the partitions may be another's, and all that is published from then on would be
/// a repeat. So a stage in doubt asks the coordinator first.
/// </summary>
internal sealed class Ownership
{
    // Below any group time-out in use.
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1.5);

    private long lastSure = Stopwatch.GetTimestamp();
    private bool isDoubted;
    private (Task<bool> Answer, long AskedAt)? question;

    public bool IsSure => !isDoubted && question is null && Stopwatch.GetElapsedTime(lastSure) <= Silence;

    public void Doubt() => isDoubted = true;

    /// <summary>To be called in every round. It does not wait for the coordinator, which may be away for long.</summary>
    public bool Confirm(GroupMembership membership, Dictionary<int, long> acknowledged)
    {
        var now = Stopwatch.GetTimestamp();
        if (question is { Answer.IsCompleted: true } answered)
        {
            isDoubted |= !answered.Answer.GetAwaiter().GetResult();
            (lastSure, question) = (answered.AskedAt, null);
        }
        else if (IsSure || (question is null && acknowledged.Count == 0))
        {
            (lastSure, isDoubted) = (now, false);
        }
        else if (question is null)
        {
            var offsets = acknowledged.Select(entry => (entry.Key, entry.Value)).ToList();
            (question, isDoubted) = (
                (Task.Factory.StartNew(() => membership.TryCommit(offsets), TaskCreationOptions.LongRunning), now),
                false
            );
        }

        return IsSure;
    }
}
