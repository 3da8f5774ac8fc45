namespace RegimeMonitor.Host.Service;

/// <summary>Work that goes on until it is asked to stop, or fails.</summary>
internal delegate Task Job(CancellationToken stop);

/// <summary>Runs long jobs side by side.</summary>
internal static class Together
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    /// <summary>
    /// Runs the jobs until they are stopped. When one ends, the others are stopped and awaited. If it ended by failing,
    /// its failure is then thrown.
    /// </summary>
    public static async Task RunAsync(IEnumerable<Job> jobs, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var running = jobs.Select(job => Task.Run(() => RunThenEndAllAsync(job, ending), CancellationToken.None));
        await Task.WhenAll(running);
    }

    /// <summary>Makes a job of work that blocks, by giving it a thread of its own.</summary>
    public static Job OnThread(Action<CancellationToken> work)
    {
        return Start;

        Task Start(CancellationToken stop) =>
            Task.Factory.StartNew(
                () => work(stop),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
    }

    /// <summary>Waits for a condition that another job will bring about.</summary>
    public static async Task UntilAsync(Func<bool> condition, CancellationToken stop)
    {
        while (!condition())
        {
            await Task.Delay(PollInterval, stop);
        }
    }

    /// <summary>Waits for the token to be cancelled, and does not throw when it is.</summary>
    public static async Task WhenCancelled(this CancellationToken stop) =>
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static async Task RunThenEndAllAsync(Job job, CancellationTokenSource ending)
    {
        try
        {
            await job(ending.Token);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The job was asked to stop, which is no failure.
        }
        finally
        {
            await ending.CancelAsync();
        }
    }
}
