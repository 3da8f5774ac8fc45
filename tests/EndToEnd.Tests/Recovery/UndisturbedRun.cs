namespace RegimeMonitor.EndToEnd.Tests.Recovery;

/// <summary>Repeats a run with no faults. Each request gets the place among its symbol's ticks that it had.</summary>
internal sealed class UndisturbedRun : IDisposable
{
    // The ticks go in chunks, since the embedded broker keeps only the last records of a partition.
    private const int TicksInChunk = 8000;

    // For the same reason, only a few backfills begin at once. Nothing holds back the first slice of each.
    private const int RequestsInChunk = 5;

    private readonly Deployment deployment = new();
    private readonly Requests requests;
    private readonly string stages;

    public UndisturbedRun(string stages, string[] arguments)
    {
        this.stages = stages;
        States = deployment.Listen(Topic.States);
        Alerts = deployment.Listen(Topic.Alerts);
        Rejected = deployment.Listen(Topic.Rejected);
        requests = new Requests(deployment.Listen(Topic.Journal));
        deployment.Run(stages, arguments);
    }

    public Tap States { get; }

    public Tap Alerts { get; }

    public Tap Rejected { get; }

    /// <summary>In each step, every symbol gets its ticks up to its next request, and then that request.</summary>
    public void Repeat(DisturbedRun run)
    {
        var bySymbol = run.Requests.ToLookup(request => request.Symbol);
        var ticksOfStep = run.Ticks.ToLookup(tick => bySymbol[tick.Symbol].Count(request => request.After < tick.Time));
        var lastStep = bySymbol.Max(ofSymbol => ofSymbol.Count());
        for (var step = 0; step <= lastStep; step++)
        {
            SendTicks(ticksOfStep[step]);
            SendRequests(bySymbol.SelectMany(ofSymbol => ofSymbol.Skip(step).Take(1)));
        }

        deployment.Settle(stages);
        States.Drained();
        Alerts.Drained();
        Rejected.Drained();
    }

    public void Dispose() => deployment.Dispose();

    private void SendTicks(IEnumerable<Tick> ticks)
    {
        foreach (var chunk in ticks.Chunk(TicksInChunk))
        {
            deployment.Send(chunk);
            deployment.Settle(stages);
            States.Drained();
        }
    }

    private void SendRequests(IEnumerable<Requests.Placed> placed)
    {
        foreach (var chunk in placed.Chunk(RequestsInChunk))
        {
            foreach (var request in chunk)
            {
                deployment.Publisher.Send(new OutputRecord(Topic.Journal, request.Symbol, request.Entry));
            }

            requests.WaitUntilDone(chunk);
            States.Drained();
        }
    }
}
