using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Filter.State;
using RegimeMonitor.Streaming.Journal;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>The stream's peer: the same two hops with the same client settings, which answer each record with one made beforehand.</summary>
internal static class BareLoop
{
    public const string Command = "bare-loop";

    // So many that a batch compresses no better than real records do.
    private const int Samples = 20_000;

    public static void Run(string brokers)
    {
        var cluster = Cluster
            .ConnectAsync(new KafkaSettings { Brokers = brokers }, Enum.GetValues<Topic>(), NullLogger.Instance)
            .GetAwaiter()
            .GetResult();
        var filter = SymbolFilter.Begin("S00000", DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), new FilterRules());
        filter.States.Adopt(Load.ParametersOf(0), 0, pin: false);
        var ticks = Market.Returns(filter.Symbol).Take(Samples).ToList();
        var journal = ticks.Select(
            (tick, offset) =>
                new TickArrived(tick, new(cluster.Topics[Topic.Ticks], 1, offset), filter.Last.Epoch).Encode()
        );

        Start(cluster, Topic.Ticks, Topic.Journal, [.. journal]);
        Start(cluster, Topic.Journal, Topic.States, [.. ticks.Select(tick => filter.Accept(tick)[0].Encode())]);
        Console.WriteLine("ready");
    }

    private static void Start(Cluster cluster, Topic from, Topic to, byte[][] answers) =>
        new Thread(() =>
        {
            using var consumer = cluster.Clients.Reader($"bare-{from}");
            using var producer = cluster.Clients.Producer();
            consumer.Assign(
                Enumerable
                    .Range(0, cluster.Partitions)
                    .Select(partition => new Confluent.Kafka.TopicPartitionOffset(cluster.Topics[from], partition, 0))
            );
            for (var count = 0L; ; count++)
            {
                var message = new Confluent.Kafka.Message<byte[]?, byte[]?>
                {
                    Key = consumer.Consume().Message.Key,
                    Value = answers[count % answers.Length],
                };
                while (!Load.TryProduce(producer, cluster.Topics[to], message))
                {
                    Thread.Sleep(5);
                }
            }
        }).Start();
}
