using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>
/// The stream's peer. It makes the same two hops through the broker with the same client settings, but answers each
/// record with one that was made beforehand.
/// </summary>
internal static class BareLoop
{
    public const string Command = "bare-loop";

    private const string Symbol = "S00000";

    // There are so many different answers that a batch of them compresses no better than real records do.
    private const int Samples = 20_000;

    public static void Run(string brokers)
    {
        var settings = new KafkaSettings { Brokers = brokers };
        var connecting = Cluster.ConnectAsync(settings, Enum.GetValues<Topic>(), NullLogger.Instance);
        var cluster = connecting.GetAwaiter().GetResult();

        var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var ticks = Market.Returns(Symbol).Take(Samples).ToList();
        var journal = JournalRecordsOf(ticks, cluster.Topics[Topic.Ticks], timestamp: now);
        var states = StatesOf(ticks, epoch: now);

        new Thread(() => Relay(cluster, Topic.Ticks, Topic.Journal, journal)).Start();
        new Thread(() => Relay(cluster, Topic.Journal, Topic.States, states)).Start();
        Console.WriteLine("ready");
    }

    private static byte[][] JournalRecordsOf(List<Tick> ticks, string topic, long timestamp)
    {
        RecordSource SourceAt(int offset) => new(topic, Partition: 1, offset);
        return [.. ticks.Select((tick, offset) => new TickArrived(tick, SourceAt(offset), timestamp).Encode())];
    }

    private static byte[][] StatesOf(List<Tick> ticks, long epoch)
    {
        var filter = SymbolFilter.Begin(Symbol, epoch, new FilterRules());
        filter.States.Adopt(Load.ParametersOf(symbol: 0), asOf: 0, pin: false);
        return [.. ticks.Select(tick => filter.Accept(tick)[0].Encode())];
    }

    /// <summary>Runs until the process is killed.</summary>
    private static void Relay(Cluster cluster, Topic from, Topic to, byte[][] answers)
    {
        using var consumer = cluster.Clients.Reader($"bare-{from}");
        using var producer = cluster.Clients.Producer();
        var partitions = Enumerable.Range(0, cluster.Partitions);
        consumer.Assign(partitions.Select(partition => new TopicPartitionOffset(cluster.Topics[from], partition, 0)));
        for (var count = 0L; ; count++)
        {
            var key = consumer.Consume().Message.Key;
            var answer = new Message<byte[]?, byte[]?> { Key = key, Value = answers[count % answers.Length] };
            while (!Load.TryProduce(producer, cluster.Topics[to], answer))
            {
                Thread.Sleep(5);
            }
        }
    }
}
