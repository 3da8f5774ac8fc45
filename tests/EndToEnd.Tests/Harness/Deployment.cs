using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using RegimeMonitor.Streaming.Kafka;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>
/// One test's topics and processes. The broker is an embedded one in this process, unless there is an
/// <see cref="OutsideCluster"/>. On that, each deployment's topics have names of their own.
/// </summary>
internal sealed class Deployment : IDisposable
{
    public const string AllButWeb = "ingest,filter,recalibrate,alerts";

    private readonly Stack<IDisposable> owned = [];
    private readonly List<Cli> monitors = [];
    private readonly string inputTopic = TopicNames.DefaultInput;
    private readonly OffsetProbe offsets;

    /// <param name="partitions">The number of partitions of each topic.</param>
    /// <param name="brokers">The address of a broker that the test has started itself.</param>
    /// <param name="withSpare">Adds the spare broker that <see cref="BrokerFaults.SetStuck"/> needs.</param>
    /// <param name="alwaysEmbedded">Keeps to an embedded broker even if there is an outside cluster.</param>
    public Deployment(int partitions = 4, string? brokers = null, bool withSpare = false, bool alwaysEmbedded = false)
    {
        if (brokers is null && !alwaysEmbedded && OutsideCluster.Brokers is not null)
        {
            brokers = OutsideCluster.Brokers;
            Prefix = OutsideCluster.NewPrefix();
            inputTopic = $"{Prefix}.ticks";
        }

        var names = new TopicNames(Prefix, inputTopic);
        if (brokers is null)
        {
            FaultsIfAny = Own(new BrokerFaults(names, partitions, withSpare));
            brokers = FaultsIfAny.Address;
        }

        Cluster = Own(Connect(brokers, names, partitions));
        Publisher = Own(new Publisher(Cluster, CancellationToken.None));
        offsets = Own(new OffsetProbe(Cluster));
    }

    /// <summary>Another deployment on the same broker, with the same input, whose topics exist already.</summary>
    private Deployment(Deployment first, string prefix)
    {
        Prefix = prefix;
        inputTopic = first.inputTopic;
        Cluster = Own(Connect(first.Cluster.Brokers, new TopicNames(prefix, inputTopic), partitions: null));
        Publisher = Own(new Publisher(Cluster, CancellationToken.None));
        offsets = Own(new OffsetProbe(Cluster));
    }

    public string Prefix { get; } = TopicNames.DefaultPrefix;

    public Cluster Cluster { get; }

    public Publisher Publisher { get; }

    /// <summary>What can be done to the embedded broker, or null if the broker is another one.</summary>
    public BrokerFaults? FaultsIfAny { get; }

    /// <summary>What can be done to the embedded broker. With any other broker the test is skipped.</summary>
    public BrokerFaults Faults
    {
        get
        {
            Assert.SkipWhen(FaultsIfAny is null, "needs the embedded broker's faults");
            return FaultsIfAny;
        }
    }

    /// <summary>For a failure's message: the ends of the logs of the running monitors and of the latest ones.</summary>
    public string Logs
    {
        get
        {
            var latest = monitors.TakeLast(5);
            var shown = monitors.Where(monitor => !monitor.HasExited || latest.Contains(monitor));
            return string.Join("\n---\n", shown.Select(EndOfLog));
        }
    }

    /// <summary>Environment variables for the commands that start from now on.</summary>
    public Dictionary<string, string> ExtraVariables { get; } = [];

    /// <summary>The build of the commands that start from now on.</summary>
    public string Program { get; set; } = Cli.ProgramUnderTest;

    /// <summary>Has the resource disposed of with the deployment, before all that it already owns.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Push(resource);
        return resource;
    }

    /// <summary>Starts a command against this deployment.</summary>
    public Cli Command(params string[] arguments) =>
        Own(new Cli(arguments, environment: Variables(), program: Program));

    /// <summary>Starts a monitor with these stages. Unless the arguments say where, HTTP takes a free port.</summary>
    public Cli Run(string stages, params string[] arguments)
    {
        string[] urls = arguments.Contains("--urls") ? [] : ["--urls", Loopback.AnyPort];
        var monitor = Command(["run", "--stages", stages, .. urls, .. arguments]);
        monitors.Add(monitor);
        return monitor;
    }

    /// <summary>The deployment that this one has been moved to.</summary>
    public Deployment MovedTo(string prefix) => Own(new Deployment(this, prefix));

    public Tap Listen(Topic topic) => Own(new Tap(this, topic));

    /// <summary>Publishes the ticks, and waits until the broker has them.</summary>
    public void Send(params IEnumerable<Tick> ticks)
    {
        foreach (var tick in ticks)
        {
            Publisher.Send(new OutputRecord(Topic.Ticks, tick.Symbol, tick));
        }

        Flush();
    }

    /// <summary>Publishes any text on the topic of ticks, and waits until the broker has it.</summary>
    public void SendText(string? key, string? value)
    {
        var bytes = value is null ? null : Encoding.UTF8.GetBytes(value);
        Publisher.Send(Topic.Ticks, partition: null, key, bytes);
        Flush();
    }

    public void Flush() => Publisher.Acknowledged().WaitAsync(Eventually.Limit).GetAwaiter().GetResult();

    /// <inheritdoc cref="OffsetProbe.Ends"/>
    public List<long> Ends(Topic topic) => offsets.Ends(topic);

    /// <summary>Waits until each stage in turn has published all that its input holds now.</summary>
    public void Settle(string stages)
    {
        foreach (var stage in stages.Split(','))
        {
            offsets.WaitUntilCaughtUp(stage, () => Logs);
        }
    }

    /// <summary>Deletes all that these topics hold, as retention would in time.</summary>
    public void Expire(params Topic[] topics)
    {
        foreach (var topic in topics)
        {
            foreach (var (partition, end) in Ends(topic).Index())
            {
                Faults.Expire(topic, partition, before: end);
            }
        }
    }

    public void Dispose()
    {
        while (owned.TryPop(out var resource))
        {
            resource.Dispose();
        }
    }

    private static Cluster Connect(string brokers, TopicNames names, int? partitions)
    {
        var settings = new KafkaSettings
        {
            Brokers = brokers,
            Topics = names,
            Partitions = partitions,
            Properties = new(OutsideCluster.Properties),
        };
        return Cluster.ConnectAsync(settings, Enum.GetValues<Topic>(), NullLogger.Instance).GetAwaiter().GetResult();
    }

    private static string EndOfLog(Cli monitor)
    {
        var status = monitor.HasExited ? "ended" : "running";
        var lastLines = monitor.Errors.Split('\n').TakeLast(15);
        return string.Join('\n', [status, .. lastLines]);
    }

    private Dictionary<string, string> Variables()
    {
        var variables = new Dictionary<string, string>(ExtraVariables)
        {
            { "REGIME_BROKERS", Cluster.Brokers },
            { "REGIME_PREFIX", Prefix },
            { "REGIME_INPUT_TOPIC", inputTopic },
        };
        foreach (var (name, value) in OutsideCluster.Properties)
        {
            variables.Add($"REGIME_KAFKA_{name}", value);
        }

        return variables;
    }
}
