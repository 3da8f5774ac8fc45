namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>Feeds 50 symbols steadily from a thread of its own, and keeps what it sent.</summary>
internal sealed class Feeder : IDisposable
{
    public const int TicksPerSecond = 250;
    private const int Symbols = 50;

    private readonly Thread thread;
    private volatile bool isStopped;

    public Feeder(Deployment deployment, int seed)
    {
        // A price that is taken twice or missed changes the next return too.
        var feeds = Enumerable
            .Range(0, Symbols)
            .Select(i =>
                (i % 2 == 0 ? Market.Prices($"P{i}", seed + i) : Market.Returns($"R{i}", seed + i)).GetEnumerator()
            )
            .ToList();
        thread = new Thread(() =>
        {
            for (var i = 0; !isStopped; i++)
            {
                var feed = feeds[i % Symbols];
                feed.MoveNext();
                Sent.Add(feed.Current);
                deployment.Publisher.Send(new OutputRecord(Topic.Ticks, feed.Current.Symbol, feed.Current));

                // In bursts, since the embedded broker answers a fetch with one batch, and single records would starve a busy machine.
                Thread.Sleep(i % Symbols == 0 ? 1000 * Symbols / TicksPerSecond : 0);
            }
        });
        thread.Start();
    }

    /// <summary>To be read once it has stopped.</summary>
    public List<Tick> Sent { get; } = [];

    public void Dispose()
    {
        isStopped = true;
        thread.Join();
    }
}
