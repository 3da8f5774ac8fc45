using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>A delivery failed, so nothing that was sent after the last acknowledgement can be relied on.</summary>
internal sealed class DeliveryException(string topic, string reason)
    : Exception($"Kafka did not take a record for {topic}: {reason}");

/// <summary>Sends records in order, and tells when all that was sent so far is safe. Any thread may use it.</summary>
internal sealed class Publisher : IDisposable
{
    private readonly IProducer<byte[]?, byte[]?> producer;
    private readonly TopicNames names;
    private readonly CancellationToken abandon;
    private readonly ConcurrentDictionary<(string Topic, int Partition), long> ends = new();
    private readonly Lock gate = new();
    private Batch open;
    private Task closed = Task.CompletedTask;
    private bool isDisposed;

    /// <param name="cluster">Where to send.</param>
    /// <param name="abandon">Ends a wait for room in the queue.</param>
    public Publisher(Cluster cluster, CancellationToken abandon)
    {
        (producer, names, this.abandon) = (cluster.Clients.Producer(), cluster.Topics, abandon);
        open = new Batch(this);
    }

    public void Send(OutputRecord record) => Send(record, record.Partition, headers: null);

    public void Send(OutputRecord record, int? partition, Headers? headers)
    {
        if (record.Message is EpochEnded ended)
        {
            (headers ??= []).Add(EpochEnded.Header, Encoding.ASCII.GetBytes(ended.HeaderValue));
        }

        Send(record.Topic, partition, record.Key, record.Message.Encode(), headers);
    }

    /// <summary>The record is stamped with the time of sending, which is what retention goes by.</summary>
    public void Send(Topic topic, int? partition, string? key, byte[]? value, Headers? headers = null)
    {
        var target = new TopicPartition(names[topic], partition ?? Partition.Any);
        var message = new Message<byte[]?, byte[]?>
        {
            Key = key is null ? null : Encoding.UTF8.GetBytes(key),
            Value = value,
            Headers = headers,
        };
        while (!TrySend(target, message))
        {
            abandon.ThrowIfCancellationRequested();
            Thread.Sleep(5);
        }
    }

    /// <summary>Completes when every record sent so far is acknowledged. After one failure it always fails.</summary>
    public Task Acknowledged()
    {
        lock (gate)
        {
            if (open.IsUsed)
            {
                closed = Task.WhenAll(closed, open.Close());
                open = new Batch(this);
            }

            return closed;
        }
    }

    /// <summary>For a command, which unlike a stage must not wait for the broker for ever.</summary>
    public async Task ConfirmAsync(CancellationToken cancel)
    {
        try
        {
            await Acknowledged().WaitAsync(TimeSpan.FromSeconds(60), cancel);
        }
        catch (TimeoutException)
        {
            throw new FatalException(
                "The broker has acknowledged nothing for a minute. The last records may or may not have arrived."
            );
        }
    }

    /// <summary>An offset that all records not yet acknowledged will be at or after.</summary>
    public long EndOf(Topic topic, int partition) => ends.GetValueOrDefault((names[topic], partition));

    public void NoteEnd(Topic topic, int partition, long end) => ends[(names[topic], partition)] = end;

    /// <summary>Drops whatever is still queued.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
        }

        producer.Dispose();
    }

    private bool TrySend(TopicPartition target, Message<byte[]?, byte[]?> message)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            try
            {
                producer.Produce(target, message, open.OnDelivery);
                open.Add();
                return true;
            }
            catch (KafkaException error)
            {
                return error.Error.Code == ErrorCode.Local_QueueFull
                    ? false
                    : throw new DeliveryException(target.Topic, error.Error.Reason);
            }
        }
    }

    /// <summary>The records sent between two calls of <see cref="Acknowledged"/>.</summary>
    private sealed class Batch
    {
        private readonly TaskCompletionSource done = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private long sent;

        // Negative until the batch is closed, since only then is the number sent added.
        private long outstanding;

        public Batch(Publisher publisher) =>
            OnDelivery = report =>
            {
                if (report.Error.IsError)
                {
                    done.TrySetException(new DeliveryException(report.Topic, report.Error.Reason));
                    return;
                }

                // The acknowledgement of a retry may come without an offset.
                if (report.Offset >= 0)
                {
                    publisher.ends[(report.Topic, report.Partition)] = report.Offset + 1;
                }

                Settle(-1);
            };

        public Action<DeliveryReport<byte[]?, byte[]?>> OnDelivery { get; }

        public bool IsUsed => sent > 0;

        public void Add() => sent++;

        public Task Close()
        {
            Settle(sent);
            return done.Task;
        }

        private void Settle(long change)
        {
            if (Interlocked.Add(ref outstanding, change) == 0)
            {
                done.TrySetResult();
            }
        }
    }
}
