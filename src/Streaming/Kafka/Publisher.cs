using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Sends records in order, and tells when all that was sent so far is safe. Any thread may use it.</summary>
internal sealed class Publisher : IDisposable
{
    private static readonly TimeSpan FullQueueDelay = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan TimeForLastReports = TimeSpan.FromSeconds(1);

    private readonly IProducer<byte[]?, byte[]?> producer;
    private readonly TopicNames names;
    private readonly CancellationToken abandon;
    private readonly ConcurrentDictionary<(string Topic, int Partition), long> ends = new();
    private volatile DeliveryException? refusedByBroker;

    // The lock guards the fields that follow it.
    private readonly Lock gate = new();
    private readonly HashSet<string> topicsWritten = [];
    private DeliveryBatch openBatch;
    private Task closedBatches = Task.CompletedTask;
    private bool isDisposed;

    /// <param name="cluster">Where to send.</param>
    /// <param name="abandon">Ends a wait for room in the producer's queue.</param>
    public Publisher(Cluster cluster, CancellationToken abandon)
    {
        producer = cluster.Clients.Producer();
        names = cluster.Topics;
        this.abandon = abandon;
        openBatch = new DeliveryBatch(ends, NoteFailure);
    }

    /// <summary>The names of the topics that it has sent anything to.</summary>
    public List<string> TopicsWritten
    {
        get
        {
            lock (gate)
            {
                return [.. topicsWritten];
            }
        }
    }

    public void Send(OutputRecord record) => Send(record, record.Partition, headers: null);

    public void Send(OutputRecord record, int? partition, Headers? headers)
    {
        // A tombstone has no value, so what it means travels in a header.
        if (record.Message is EpochEnded ended)
        {
            headers ??= [];
            headers.Add(EpochEnded.Header, Encoding.ASCII.GetBytes(ended.HeaderValue));
        }

        Send(record.Topic, partition, record.Key, record.Value, headers);
    }

    /// <summary>
    /// Queues a record, and waits only if the queue is full. With no partition given, the key chooses one. The record
    /// is stamped with the time of sending, which is what retention goes by.
    /// </summary>
    public void Send(Topic topic, int? partition, string? key, byte[]? value, Headers? headers = null)
    {
        var target = new TopicPartition(names[topic], partition ?? Partition.Any);
        var message = new Message<byte[]?, byte[]?>
        {
            Key = key is null ? null : Encoding.UTF8.GetBytes(key),
            Value = value,
            Headers = headers,
        };
        while (!TryQueue(target, message))
        {
            abandon.ThrowIfCancellationRequested();
            Thread.Sleep(FullQueueDelay);
        }
    }

    /// <summary>Completes when every record sent so far is acknowledged. After one failure it always fails.</summary>
    public Task Acknowledged()
    {
        lock (gate)
        {
            if (!openBatch.IsEmpty)
            {
                closedBatches = Task.WhenAll(closedBatches, openBatch.Close());
                openBatch = new DeliveryBatch(ends, NoteFailure);
            }

            return closedBatches;
        }
    }

    /// <summary><see cref="Acknowledged"/> for a command, which unlike a stage must not wait for ever.</summary>
    public async Task ConfirmAsync(CancellationToken cancel)
    {
        try
        {
            await Acknowledged().WaitAsync(ConfirmTimeout, cancel);
        }
        catch (DeliveryException error)
        {
            throw CauseOf(error);
        }
        catch (TimeoutException)
        {
            throw new FatalException(
                "The broker has acknowledged nothing for a minute. The last records may or may not have arrived."
            );
        }
    }

    /// <summary>
    /// The failure that led to this one. Once the broker has refused a record, the client fails all the others too, and
    /// may report those first.
    /// </summary>
    public DeliveryException CauseOf(DeliveryException error)
    {
        producer.Flush(TimeForLastReports);
        return refusedByBroker ?? error;
    }

    /// <summary>
    /// Where the partition ends as far as this publisher knows, or 0 if it knows nothing. Every record that is not yet
    /// acknowledged will land at or after this offset.
    /// </summary>
    public long EndOf(Topic topic, int partition) => ends.GetValueOrDefault((names[topic], partition));

    /// <summary>Sets what <see cref="EndOf"/> returns until the partition's next acknowledgement.</summary>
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

    private void NoteFailure(DeliveryException failure)
    {
        if (failure.IsFromBroker)
        {
            refusedByBroker ??= failure;
        }
    }

    private bool TryQueue(TopicPartition target, Message<byte[]?, byte[]?> message)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            try
            {
                producer.Produce(target, message, openBatch.OnDelivery);
                openBatch.CountSent();
                topicsWritten.Add(target.Topic);
                return true;
            }
            catch (KafkaException error) when (error.Error.Code == ErrorCode.Local_QueueFull)
            {
                return false;
            }
            catch (KafkaException error)
            {
                throw new DeliveryException(target.Topic, error.Error) { IsFromBroker = false };
            }
        }
    }
}
