namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>Feeds many symbols steadily from a thread of its own, and keeps what it sent.</summary>
internal sealed class Feeder : IDisposable
{
    public const int TicksPerSecond = 250;

    private const int MillisecondsPerRound = 1000 * FaultMarket.Symbols / TicksPerSecond;

    private readonly Deployment deployment;
    private readonly FaultMarket market;
    private readonly Func<string, DateTime, bool> hasPaged;
    private readonly Thread thread;
    private volatile bool isStopped;

    /// <summary>The broker has the opening rounds by the time that this returns.</summary>
    /// <param name="deployment">Gets the ticks.</param>
    /// <param name="market">Gives them.</param>
    /// <param name="hasPaged">Tells whether a symbol's tick of some time has raised its early alert.</param>
    public Feeder(Deployment deployment, FaultMarket market, Func<string, DateTime, bool> hasPaged)
    {
        this.deployment = deployment;
        this.market = market;
        this.hasPaged = hasPaged;
        for (var round = 0; round < FaultMarket.OpeningRounds; round++)
        {
            SendRound();
        }

        deployment.Flush();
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

    private void Feed()
    {
        while (!isStopped)
        {
            SendRound();
            Thread.Sleep(MillisecondsPerRound);
        }
    }

    /// <summary>
    /// The ticks go in bursts, one of each symbol. The embedded broker answers a fetch with one batch, so single
    /// records would starve the stages on a busy machine.
    /// </summary>
    private void SendRound()
    {
        foreach (var feed in market.Plain)
        {
            feed.MoveNext();
            Send(feed.Current);
        }

        foreach (var feed in market.WithSessions)
        {
            if (feed.Next(time => hasPaged(feed.Symbol, time)) is { } tick)
            {
                Send(tick);
            }
        }
    }

    private void Send(Tick tick)
    {
        Sent.Add(tick);
        deployment.Publisher.Send(new OutputRecord(Topic.Ticks, tick.Symbol, tick));
    }
}
