using System.Text;
using Confluent.Kafka;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>A broker, a process between its ticks and its states, and a feed of symbols that take turns.</summary>
internal sealed class Load : IDisposable
{
    private const int Partitions = 8;

    // All symbols take their returns from one long series, each this many places after the one before.
    private const int ReturnsBetweenSymbols = 997;

    private readonly byte[][] keys;
    private readonly IProducer<byte[]?, byte[]?> feed;
    private readonly double[] returns =
    [
        .. SimulatedMarket.StockIndex.Simulate(seed: 1).Take(1 << 20).Select(draw => draw.Value),
    ];

    private long sent;

    private Load(Deployment deployment, Child process, int symbols)
    {
        Deployment = deployment;
        Process = process;
        keys = [.. Enumerable.Range(0, symbols).Select(symbol => Encoding.UTF8.GetBytes(NameOf(symbol)))];
        feed = deployment.Own(deployment.Cluster.Clients.Producer());
    }

    public Deployment Deployment { get; }

    public Child Process { get; }

    public static Load OnBareLoop(int symbols)
    {
        var deployment = NewDeployment();
        var loop = deployment.Own(new Child(Environment.ProcessPath!, [BareLoop.Command, deployment.Cluster.Brokers]));
        loop.Line("ready");
        return new Load(deployment, loop, symbols);
    }

    /// <summary>Runs these stages with these environment variables. Each symbol gets parameters of its own.</summary>
    public static Load OnMonitor(int symbols, string stages, params (string Name, string Value)[] variables)
    {
        var deployment = NewDeployment();
        foreach (var (name, value) in variables)
        {
            deployment.ExtraVariables[name] = value;
        }

        var monitor = deployment.Run(stages).Ready();
        for (var symbol = 0; symbol < symbols; symbol++)
        {
            var push = new ParametersPushed(ParametersOf(symbol), Pin: false);
            deployment.Publisher.Send(new OutputRecord(Topic.Journal, NameOf(symbol), push));
        }

        deployment.Flush();
        return new Load(deployment, monitor, symbols);
    }

    public static FitDocument ParametersOf(int symbol) =>
        FitDocument.Of(new ParameterSet(SimulatedMarket.StockIndex.Rescale(1 + symbol / 1e5)));

    /// <summary>Gives false while the producer's queue is full.</summary>
    public static bool TryProduce(IProducer<byte[]?, byte[]?> producer, string topic, Message<byte[]?, byte[]?> message)
    {
        try
        {
            producer.Produce(topic, message);
            return true;
        }
        catch (KafkaException error) when (error.Error.Code == ErrorCode.Local_QueueFull)
        {
            return false;
        }
    }

    /// <summary>The ticks that come next, made beforehand so that sending is quick.</summary>
    public Message<byte[]?, byte[]?>[] Prepare(int count) => [.. Enumerable.Range((int)sent, count).Select(TickAt)];

    public void Send(Message<byte[]?, byte[]?> tick)
    {
        sent++;
        while (!TryProduce(feed, Deployment.Cluster.Topics[Topic.Ticks], tick))
        {
            Thread.Sleep(1);
        }
    }

    public void Flush() => feed.Flush();

    /// <summary>Waits until there is a state for each tick that has been sent.</summary>
    public void WaitForEveryState() =>
        Eventually.True(() => Deployment.Ends(Topic.States).Sum() == sent, () => Process.Errors);

    public void Dispose() => Deployment.Dispose();

    private static Deployment NewDeployment()
    {
        // A process is frozen for long stretches, and has to keep its partitions meanwhile.
        var deployment = new Deployment(Partitions);
        deployment.FaultsIfAny?.WaitForSilentMembers(TimeSpan.FromMinutes(4));
        return deployment;
    }

    private static string NameOf(int symbol) => $"S{symbol:00000}";

    private Message<byte[]?, byte[]?> TickAt(int position)
    {
        var (day, symbol) = Math.DivRem(position, keys.Length);
        var value = returns[(symbol * ReturnsBetweenSymbols + day) % returns.Length];
        var tick = Market.Return(NameOf(symbol), day, value);
        return new Message<byte[]?, byte[]?> { Key = keys[symbol], Value = tick.Encode() };
    }
}
