using System.Collections.Concurrent;
using Confluent.Kafka;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Counts the acknowledgements of the records that a <see cref="Publisher"/> sent in one stretch.</summary>
internal sealed class DeliveryBatch
{
    private readonly ConcurrentDictionary<(string Topic, int Partition), long> ends;
    private readonly Action<DeliveryException> onFailure;
    private readonly TaskCompletionSource done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long sent;

    // Each acknowledgement takes one off, and closing the batch adds the number sent. So the balance comes back to zero
    // only once the batch is closed and all of it is acknowledged, in whichever order those happen.
    private long balance;

    /// <param name="ends">Gets the offset after each acknowledged record, by partition.</param>
    /// <param name="onFailure">Is told of each record that has failed.</param>
    public DeliveryBatch(
        ConcurrentDictionary<(string Topic, int Partition), long> ends,
        Action<DeliveryException> onFailure
    )
    {
        this.ends = ends;
        this.onFailure = onFailure;
        OnDelivery = Acknowledge;
    }

    /// <summary>The handler for the batch's records. It is made once, so that sending allocates no delegate.</summary>
    public Action<DeliveryReport<byte[]?, byte[]?>> OnDelivery { get; }

    public bool IsEmpty => sent == 0;

    public void CountSent() => sent++;

    /// <summary>Ends the batch. The task completes when all its records are acknowledged, or fails with one.</summary>
    public Task Close()
    {
        Settle(sent);
        return done.Task;
    }

    private void Acknowledge(DeliveryReport<byte[]?, byte[]?> report)
    {
        if (report.Error.IsError)
        {
            var failure = new DeliveryException(report.Topic, report.Error);
            onFailure(failure);
            done.TrySetException(failure);
            return;
        }

        // The acknowledgement of a retry may come without an offset.
        if (report.Offset >= 0)
        {
            ends[(report.Topic, report.Partition)] = report.Offset + 1;
        }

        Settle(-1);
    }

    private void Settle(long change)
    {
        if (Interlocked.Add(ref balance, change) == 0)
        {
            done.TrySetResult();
        }
    }
}
