using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>
/// One test's topics and processes. The broker is an embedded one in this process, or the cluster that
/// <c>REGIME_TEST_BROKERS</c> names, on which the topics have names of their own. <c>REGIME_TEST_KAFKA</c> holds
/// librdkafka properties, as in <c>a=b;c=d</c>.
/// </summary>
internal sealed class Deployment : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);
    private static readonly string? Outside = Environment.GetEnvironmentVariable("REGIME_TEST_BROKERS")
        is { Length: > 0 } brokers
        ? brokers
        : null;
    private static readonly Dictionary<string, string> Properties = (
        Environment.GetEnvironmentVariable("REGIME_TEST_KAFKA") ?? ""
    )
        .Split(';', StringSplitOptions.RemoveEmptyEntries)
        .Select(property => property.Split('=', 2))
        .ToDictionary(pair => pair[0], pair => pair[1]);

    private readonly Stack<IDisposable> owned = [];
    private readonly List<Cli> started = [];
    private readonly string prefix = TopicNames.DefaultPrefix;
    private readonly string input = TopicNames.DefaultInput;
    private readonly IConsumer<byte[]?, byte[]?> probe;

    /// <param name="partitions">Of each topic.</param>
    /// <param name="brokers">A broker that the test has started itself.</param>
    /// <param name="withSpare">Lets a topic be made stuck.</param>
    public Deployment(int partitions = 4, string? brokers = null, bool withSpare = false)
    {
        if (brokers is null && Outside is not null)
        {
            prefix = $"regime-test-{Guid.NewGuid():N}";
            (brokers, input) = (Outside, $"{prefix}.ticks");
        }

        var names = new TopicNames(prefix, input);
        brokers ??= (FaultsIfAny = Own(new BrokerFaults(names, partitions, withSpare))).Address;
        var settings = new KafkaSettings
        {
            Brokers = brokers,
            Topics = names,
            Partitions = partitions,
            Properties = new(Properties),
        };
        Cluster = Own(
            Cluster.ConnectAsync(settings, Enum.GetValues<Topic>(), NullLogger.Instance).GetAwaiter().GetResult()
        );
        Publisher = Own(new Publisher(Cluster, CancellationToken.None));
        probe = Own(Cluster.Clients.Reader(names.Group("test")));
    }

    public Cluster Cluster { get; }

    public Publisher Publisher { get; }

    /// <summary>None on an outside cluster.</summary>
    public BrokerFaults? FaultsIfAny { get; }

    public BrokerFaults Faults
    {
        get
        {
            Assert.SkipWhen(FaultsIfAny is null, "needs the embedded broker's faults");
            return FaultsIfAny;
        }
    }

    public string Logs =>
        string.Join(
            "\n---\n",
            started
                .Where((process, index) => !process.HasExited || index >= started.Count - 5)
                .Select(process =>
                    $"{(process.HasExited ? "ended" : "running")}\n{string.Join('\n', process.Errors.Split('\n').TakeLast(15))}"
                )
        );

    private Dictionary<string, string> Variables =>
        new(Properties.ToDictionary(property => $"REGIME_KAFKA_{property.Key}", property => property.Value))
        {
            ["REGIME_BROKERS"] = Cluster.Brokers,
            ["REGIME_PREFIX"] = prefix,
            ["REGIME_INPUT_TOPIC"] = input,
        };

    /// <summary>For the commands that start from now on.</summary>
    public Dictionary<string, string> ExtraVariables { get; } = [];

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    /// <summary>Starts a command against this deployment.</summary>
    public Cli Command(params string[] arguments) =>
        Own(new Cli(arguments, environment: Variables.Concat(ExtraVariables).ToDictionary()));

    public Cli Run(string stages, params string[] arguments)
    {
        started.Add(
            Command([
                "run",
                "--stages",
                stages,
                .. arguments.Contains("--urls") ? [] : (string[])["--urls", "http://127.0.0.1:0"],
                .. arguments,
            ])
        );
        return started[^1];
    }

    public Tap Listen(Topic topic) => Own(new Tap(this, topic));

    public void Send(params IEnumerable<Tick> ticks)
    {
        foreach (var tick in ticks)
        {
            Publisher.Send(new OutputRecord(Topic.Ticks, tick.Symbol, tick));
        }

        Flush();
    }

    public void SendText(string? key, string? value)
    {
        Publisher.Send(Topic.Ticks, null, key, value is null ? null : Encoding.UTF8.GetBytes(value));
        Flush();
    }

    public void Flush() => Publisher.Acknowledged().WaitAsync(Eventually.Limit).GetAwaiter().GetResult();

    /// <summary>The next offset of each partition.</summary>
    public List<long> Ends(Topic topic) =>
        Retry(() =>
            PartitionsOf(topic).ConvertAll(partition => probe.QueryWatermarkOffsets(partition, Timeout).High.Value)
        );

    /// <summary>Waits until each stage in turn has published all that its input holds now.</summary>
    public void Settle(string stages)
    {
        foreach (var stage in stages.Split(','))
        {
            var topic = stage switch
            {
                "ingest" => Topic.Ticks,
                "filter" => Topic.Journal,
                _ => Topic.States,
            };
            var ends = Ends(topic);
            using var group = Cluster.Clients.Reader(Cluster.Topics.Group(stage));
            Eventually.True(
                () =>
                    Retry(() => group.Committed(PartitionsOf(topic), Timeout))
                        .TrueForAll(offset => offset.Offset >= ends[offset.Partition]),
                () =>
                    $"At {DateTime.UtcNow:HH:mm:ss} {stage} is at {string.Join(", ", group.Committed(PartitionsOf(topic), Timeout))} of {string.Join(", ", ends)}\n{Logs}"
            );
        }
    }

    public void Dispose()
    {
        while (owned.TryPop(out var resource))
        {
            resource.Dispose();
        }
    }

    private static T Retry<T>(Func<T> ask)
    {
        T answer = default!;
        Eventually.True(() =>
        {
            try
            {
                answer = ask();
                return true;
            }
            catch (KafkaException)
            {
                return false;
            }
        });
        return answer;
    }

    private List<TopicPartition> PartitionsOf(Topic topic) =>
        [
            .. Enumerable
                .Range(0, Cluster.Partitions)
                .Select(partition => new TopicPartition(Cluster.Topics[topic], partition)),
        ];
}
