namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>Feeds many symbols steadily from a thread of its own, and keeps what it sent.</summary>
internal sealed class Feeder : IDisposable
{
    public const int TicksPerSecond = 250;

    /// <summary>Half the symbols give prices, and the first price of each makes no return.</summary>
    public const int TicksWithNoReturn = Symbols / 2;

    private const int Symbols = 50;
    private const int MillisecondsPerRound = 1000 * Symbols / TicksPerSecond;

    private readonly Deployment deployment;
    private readonly List<IEnumerator<Tick>> feeds;
    private readonly Thread thread;
    private volatile bool isStopped;

    public Feeder(Deployment deployment, int seed)
    {
        this.deployment = deployment;
        feeds = [.. Enumerable.Range(0, Symbols).Select(index => TicksOf(index, seed + index).GetEnumerator())];
        thread = new Thread(Feed);
        thread.Start();
    }

    /// <summary>The ticks in the order of sending. Read it only once the feeder has been disposed of.</summary>
    public List<Tick> Sent { get; } = [];

    public void Dispose()
    {
        isStopped = true;
        thread.Join();
    }

    /// <summary>Prices are the harder test: one that is taken twice or missed changes the next return too.</summary>
    private static IEnumerable<Tick> TicksOf(int index, int seed) =>
        index % 2 == 0 ? Market.Prices($"P{index}", seed) : Market.Returns($"R{index}", seed);

    /// <summary>
    /// The ticks go in bursts, one of each symbol. The embedded broker answers a fetch with one batch, so single
    /// records would starve the stages on a busy machine.
    /// </summary>
    private void Feed()
    {
        while (!isStopped)
        {
            foreach (var feed in feeds)
            {
                feed.MoveNext();
                Sent.Add(feed.Current);
                deployment.Publisher.Send(new OutputRecord(Topic.Ticks, feed.Current.Symbol, feed.Current));
            }

            Thread.Sleep(MillisecondsPerRound);
        }
    }
}
