using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Streaming.Checkpoints;
using RegimeMonitor.Streaming.Embedded;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Loop.Harness;

/// <summary>
/// An embedded broker in this process, on which a test runs owners of a <see cref="TotalsStage"/> one after another.
/// Its topics have two partitions, and the first is meant unless another is named.
/// </summary>
internal sealed class Rig : IDisposable
{
    public const string Symbol = "SPX";

    private const int MaxOwners = 3;

    // On a busy machine, the broker's own short time-out could put a healthy member out of its group.
    private const int GroupTimeoutMilliseconds = 30_000;

    private readonly EmbeddedBroker broker = new(new TopicNames(), partitions: 2);
    private readonly Publisher publisher;
    private readonly LogReader reader;
    private readonly List<Owner> owners = [];

    // A new producer takes half a second to get its identity, so those of the owners are all started at once.
    private readonly Queue<Publisher> sparePublishers = [];

    public Rig()
    {
        MockCluster.SetSessionTimeout(broker.Handle, GroupTimeoutMilliseconds);
        var settings = new KafkaSettings { Brokers = broker.Address };
        Cluster = Cluster.ConnectAsync(settings, Enum.GetValues<Topic>(), NullLogger.Instance).Join();
        publisher = new Publisher(Cluster, CancellationToken.None);
        reader = new LogReader(Cluster, "test", CancellationToken.None);
        for (var i = 0; i < MaxOwners; i++)
        {
            sparePublishers.Enqueue(new Publisher(Cluster, CancellationToken.None));
        }
    }

    public Cluster Cluster { get; }

    public ManualClock Clock { get; } = new();

    /// <summary>The offsets of the consumer group that the owners share.</summary>
    public ConcurrentDictionary<int, long> Committed { get; } = [];

    /// <summary>A new instance of the stage, with clients and metrics of its own.</summary>
    public Owner NewOwner(IStage? stage = null)
    {
        var owner = new Owner(this, stage ?? new TotalsStage(), sparePublishers.Dequeue());
        owners.Add(owner);
        return owner;
    }

    /// <summary>Appends numbers to the stage's input.</summary>
    public void Feed(params int[] numbers) => Feed(Topic.Journal, partition: 0, numbers);

    /// <summary>Each number is a batch of its own, because the broker expires only whole batches.</summary>
    public void Feed(Topic topic, int partition, params int[] numbers)
    {
        foreach (var number in numbers)
        {
            Write(topic, partition, Symbol, Encoding.ASCII.GetBytes(number.ToString(CultureInfo.InvariantCulture)));
        }
    }

    public void Write(Topic topic, int partition, string? key, byte[] value)
    {
        publisher.Send(topic, partition, key, value);
        publisher.Acknowledged().WaitAsync(Wait.Limit).Join();
    }

    public void Expire(Topic topic, long before) =>
        Retention.Expire(broker, Cluster.Topics[topic], partition: 0, before);

    /// <summary>All the totals that a topic holds.</summary>
    public List<int> Totals(Topic topic, int partition = 0) =>
        Read(topic, partition).ConvertAll(record => int.Parse(record.Message.Value, CultureInfo.InvariantCulture));

    /// <summary>The <c>regime-position</c> header of each record of a topic.</summary>
    public List<string?> Positions(Topic topic) =>
        Read(topic, partition: 0).ConvertAll(record => record.HeaderText("regime-position"));

    /// <summary>The key of each record of the checkpoint topic, with a minus sign before that of a tombstone.</summary>
    public List<string> CheckpointKeys() =>
        Read(Topic.FilterCheckpoints, partition: 0)
            .ConvertAll(record => (record.Message.Value is null ? "-" : "") + record.KeyText())
            .ConvertAll(key => key.Replace(CommonState.SettingsName, "settings", StringComparison.Ordinal));

    public Marker Marker() => Checkpoint().Marker;

    /// <summary>The checkpoint that a new owner would restore.</summary>
    public Checkpoint Checkpoint()
    {
        var logs = CheckpointViewer.Load(Cluster, reader, Topic.FilterCheckpoints, [0], CancellationToken.None);
        return Assert.IsType<Checkpoint>(logs[0].Latest());
    }

    public void Dispose()
    {
        owners.ForEach(owner => owner.Dispose());
        foreach (var spare in sparePublishers)
        {
            spare.Dispose();
        }

        reader.Dispose();
        publisher.Dispose();
        Cluster.Dispose();
        broker.Dispose();
    }

    private List<ConsumeResult<byte[]?, byte[]?>> Read(Topic topic, int partition)
    {
        List<ConsumeResult<byte[]?, byte[]?>> records = [];
        reader.ReadUntilQuiet([new TopicPartitionOffset(Cluster.Topics[topic], partition, offset: 0)], records.Add);
        return records;
    }
}
