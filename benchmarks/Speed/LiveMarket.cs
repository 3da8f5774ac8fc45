using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using MathNet.Numerics.Distributions;
using RegimeMonitor.Streaming.Journal;

namespace RegimeMonitor.Benchmarks.Speed;

/// <summary>
/// A broker, one process with every stage, and symbols with daily bars whose prices take a random walk in real time.
/// The process is frozen except while it is measured.
/// </summary>
internal sealed class LiveMarket : IDisposable
{
    public const int Symbols = 1000;
    public const int RoundsEachSecond = 10;

    private const int Partitions = 8;

    // At this pace, a session of six and a half hours then has a volatility of 1%.
    private const double StepVolatility = 2e-5;

    private readonly Deployment deployment = new(Partitions);
    private readonly string[] names = [.. Enumerable.Range(0, Symbols).Select(symbol => $"S{symbol:00000}")];
    private readonly double[] prices = [.. Enumerable.Repeat(100.0, Symbols)];
    private readonly Normal steps = new(mean: 0, StepVolatility, new Random(1));
    private readonly IProducer<byte[]?, byte[]?> feed;
    private readonly Cli monitor;

    /// <param name="parametersOf">Gives the parameters of the symbol with this number.</param>
    /// <param name="preview">The setting <c>preview</c>.</param>
    public LiveMarket(Func<int, FitDocument> parametersOf, string preview)
    {
        deployment.FaultsIfAny?.WaitForSilentMembers(TimeSpan.FromMinutes(4));
        deployment.ExtraVariables["REGIME_BAR"] = "1d";
        deployment.ExtraVariables["REGIME_PREVIEW"] = preview;
        feed = deployment.Own(deployment.Cluster.Clients.Producer());
        monitor = deployment.Run($"{Deployment.AllButWeb},web").Ready();
        foreach (var (symbol, name) in names.Index())
        {
            var push = new ParametersPushed(parametersOf(symbol), Pin: true);
            deployment.Publisher.Send(new OutputRecord(Topic.Journal, name, push));
        }

        deployment.Flush();

        // Each symbol gets a state for yesterday, whose forecast today's bar is judged by.
        var now = DateTime.UtcNow;
        SendRound(now.AddDays(-2));
        SendRound(now.AddDays(-1));
        SendRound(now);
        FreezeOnceSettled();
    }

    /// <summary>Feeds the market for so many seconds, and gives what the monitor has used for that.</summary>
    public Cost Measure(int seconds)
    {
        var timeBefore = monitor.ProcessorTime;
        var previewsBefore = deployment.Ends(Topic.Previews).Sum();
        monitor.Thaw();
        var clock = Stopwatch.StartNew();
        for (var round = 0; round < seconds * RoundsEachSecond; round++)
        {
            while (clock.Elapsed.TotalSeconds * RoundsEachSecond < round)
            {
                Thread.Sleep(1);
            }

            SendRound(DateTime.UtcNow);
        }

        FreezeOnceSettled();
        Assert.Equal(0, deployment.Ends(Topic.Rejected).Sum());
        var previews = deployment.Ends(Topic.Previews).Sum() - previewsBefore;
        return new Cost((monitor.ProcessorTime - timeBefore).TotalSeconds / seconds, (double)previews / seconds);
    }

    public void Dispose() => deployment.Dispose();

    private void SendRound(DateTime time)
    {
        foreach (var (symbol, name) in names.Index())
        {
            prices[symbol] *= Math.Exp(steps.Sample());
            var tick = new Tick(name, time) { Price = prices[symbol] };
            var message = new Message<byte[]?, byte[]?> { Key = Encoding.UTF8.GetBytes(name), Value = tick.Encode() };
            feed.Produce(deployment.Cluster.Topics[Topic.Ticks], message);
        }
    }

    private void FreezeOnceSettled()
    {
        feed.Flush();
        deployment.Settle("ingest,filter");
        monitor.Freeze();
    }

    /// <summary>The processor's seconds and the previews, each for one second of the feed.</summary>
    internal sealed record Cost(double Cores, double Previews);
}
