using System.Text;
using Confluent.Kafka;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>A broker, a process between its ticks and its states, and a feed of symbols that take turns.</summary>
internal sealed class Load : IDisposable
{
    private readonly byte[][] keys;
    private readonly IProducer<byte[]?, byte[]?> feed;
    private readonly double[] returns =
    [
        .. SimulatedMarket.StockIndex.Simulate(seed: 1).Take(1 << 20).Select(draw => draw.Value),
    ];

    /// <param name="symbols">Each has parameters of its own.</param>
    /// <param name="partitions">Of each topic.</param>
    /// <param name="stages">The monitor's, or none for the bare loop.</param>
    /// <param name="settings">The monitor's, as variables.</param>
    public Load(int symbols, int partitions, string? stages, params (string Name, string Value)[] settings)
    {
        (Deployment, keys) = (
            new Deployment(partitions),
            [.. Enumerable.Range(0, symbols).Select(index => Encoding.UTF8.GetBytes(NameOf(index)))]
        );
        Deployment.FaultsIfAny?.WaitForSilentMembers(TimeSpan.FromMinutes(4));
        feed = Deployment.Own(Deployment.Cluster.Clients.Producer());
        if (stages is null)
        {
            Process = Deployment.Own(
                new Child(Environment.ProcessPath!, [BareLoop.Command, Deployment.Cluster.Brokers])
            );
            Process.Line("ready");
            return;
        }

        Array.ForEach(settings, setting => Deployment.ExtraVariables[setting.Name] = setting.Value);
        Process = Deployment.Run(stages).Ready();
        foreach (var index in Enumerable.Range(0, symbols))
        {
            Deployment.Publisher.Send(
                new OutputRecord(Topic.Journal, NameOf(index), new ParametersPushed(ParametersOf(index), Pin: false))
            );
        }

        Deployment.Flush();
    }

    public Deployment Deployment { get; }

    public Child Process { get; }

    public long Sent { get; private set; }

    public static FitDocument ParametersOf(int symbol) =>
        FitDocument.Of(new ParameterSet(SimulatedMarket.StockIndex.Rescale(1 + symbol / 1e5)));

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
    public Message<byte[]?, byte[]?>[] Prepare(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(offset =>
                {
                    var (round, symbol) = Math.DivRem((int)Sent + offset, keys.Length);
                    var tick = new Tick(NameOf(symbol), Market.Day(round))
                    {
                        Return = returns[(symbol * 997 + round) % returns.Length],
                    };
                    return new Message<byte[]?, byte[]?> { Key = keys[symbol], Value = tick.Encode() };
                }),
        ];

    public void Send(Message<byte[]?, byte[]?> tick)
    {
        for (Sent++; !TryProduce(feed, Deployment.Cluster.Topics[Topic.Ticks], tick); )
        {
            Thread.Sleep(1);
        }
    }

    public void Flush() => feed.Flush();

    public void Dispose() => Deployment.Dispose();

    private static string NameOf(int symbol) => $"S{symbol:00000}";
}
